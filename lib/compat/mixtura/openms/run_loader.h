// Released in 1.0.0. New code includes <mixtura/io/run_loader.h>.
#pragma once

#include <mixtura/io/run_loader.h>
#include <mixtura/openms/centroiding.h>

namespace mixtura {

inline std::vector<Run> loadRuns(const std::string& path, FileKind kind, const InputOptions& options, Report& report) {
  return loadRuns(path, kind, options, centroid, report);
}

}  // namespace mixtura
