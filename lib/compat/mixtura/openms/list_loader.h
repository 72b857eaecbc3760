// Released in 1.0.0. New code includes <mixtura/io/list_loader.h>.
#pragma once

#include <mixtura/io/list_loader.h>
#include <mixtura/openms/centroiding.h>

namespace mixtura {

inline PeakTable loadPeakList(const std::string& path, FileKind kind, const InputOptions& options, Report& report) {
  return loadPeakList(path, kind, options, centroid, report);
}

}  // namespace mixtura
