#pragma once

#include <mixtura/eic/eic_builder.h>
#include <mixtura/openms/tool.h>

namespace mixtura {

/// The flags of the tools that link peaks into EICs.
inline void declareEicOptions(Tool& tool, EicOptions& options) {
  tool.option("min_scans", options.min_scans, "Consecutive scans that an EIC must have").range(1, 1'000'000);
  tool.option("ppm", options.tolerance_ppm, 0,
              "Largest m/z difference between peaks of one ion (ppm); 0 estimates it from the run")
      .range(0, 10'000);
}

}  // namespace mixtura
