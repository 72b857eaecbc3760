#pragma once

#include <mixtura/base/report.h>
#include <mixtura/io/file_kind.h>
#include <mixtura/io/input_options.h>
#include <mixtura/model/run.h>

#include <string>
#include <vector>

namespace mixtura {

/// The centroided MS1 scans of one polarity in an mzML or mzXML file, not yet trimmed but for -min_sn.
/// That is one run, unless the spectra name several samples.
std::vector<Run> loadRuns(const std::string& path, FileKind kind, const InputOptions& options, Centroider centroid,
                          Report& report);

}  // namespace mixtura
