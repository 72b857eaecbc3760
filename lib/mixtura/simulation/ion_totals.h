#pragma once

#include <mixtura/simulation/simulator.h>

#include <vector>

namespace mixtura {

/// What a simulated sample shows of one ion.
struct IonTotal {
  double intensity = 0;
  int scans = 0;
};

/// One for each of the simulation's ions.
inline std::vector<IonTotal> ionTotals(const Simulation& simulation, const SimulatedSample& sample) {
  std::vector<IonTotal> totals(simulation.ions.size());
  for (std::size_t scan = 0; scan < sample.run.scans.size(); ++scan) {
    for (std::size_t peak = 0; peak < sample.ion_of[scan].size(); ++peak) {
      const std::int32_t ion = sample.ion_of[scan][peak];
      if (ion == kNoisePeak) continue;
      totals[ion].intensity += sample.run.scans[scan].intensity[peak];
      ++totals[ion].scans;
    }
  }
  return totals;
}

}  // namespace mixtura
