#pragma once

#include <mixtura/base/report.h>
#include <mixtura/calibration/space_charge.h>
#include <mixtura/io/input_options.h>
#include <mixtura/io/output_file.h>
#include <mixtura/model/run.h>

#include <span>
#include <string>
#include <string_view>

namespace mixtura {

/// Writes `corrected`, which readRun gave for `input_path` and `options` before `shifts` were taken off its scans.
/// As mzML from mzML or mzXML, this is a copy of the input within the window of time, in which only those scans' m/z
/// differ. Their points are replaced by the run's peaks if they were centroided or trimmed, or if `shifts` is empty.
/// Otherwise this is writeRun.
void writeCorrectedRun(const std::string& input_path, const InputOptions& options, const Run& corrected,
                       std::span<const ScanShift> shifts, std::string_view format, const OutputFile& file,
                       Report& report);

}  // namespace mixtura
