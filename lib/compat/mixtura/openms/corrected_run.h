// Released in 1.0.0. New code includes <mixtura/io/corrected_run.h>.
#pragma once

#include <mixtura/io/corrected_run.h>

namespace mixtura {

inline void writeCorrectedRun(const std::string& input_path, const InputOptions& options, const Run& corrected,
                              std::string_view format, const OutputFile& file, Report& report) {
  writeCorrectedRun(input_path, options, corrected, {}, format, file, report);
}

}  // namespace mixtura
