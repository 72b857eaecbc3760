#pragma once

#include <mixtura/model/run.h>

namespace mixtura {

/// What files state about a scan beside its peaks. All is 0 for a scan without any.
struct ScanOutline {
  double total_intensity = 0;
  double base_mz = 0;
  double base_intensity = 0;
  double lowest_mz = 0;
  double highest_mz = 0;
};

inline ScanOutline outlineOf(const Scan& scan) {
  if (scan.mz.empty()) return {};
  ScanOutline outline{.lowest_mz = scan.mz.front(), .highest_mz = scan.mz.back()};
  for (std::size_t peak = 0; peak < scan.mz.size(); ++peak) {
    outline.total_intensity += scan.intensity[peak];
    if (scan.intensity[peak] <= outline.base_intensity) continue;
    outline.base_mz = scan.mz[peak];
    outline.base_intensity = scan.intensity[peak];
  }
  return outline;
}

}  // namespace mixtura
