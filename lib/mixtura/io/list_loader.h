#pragma once

#include <mixtura/base/report.h>
#include <mixtura/io/file_kind.h>
#include <mixtura/io/input_options.h>
#include <mixtura/model/peak_table.h>

#include <string>

namespace mixtura {

/// The peaks of any file but a run, not yet trimmed: centroids with an intensity, of one polarity in each sample.
PeakTable loadPeakList(const std::string& path, FileKind kind, const InputOptions& options, Centroider centroid,
                       Report& report);

}  // namespace mixtura
