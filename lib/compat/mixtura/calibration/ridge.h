// Plotted as error against m/z, the right readings line up on a ridge and the wrong ones scatter.
#pragma once

#include <mixtura/calibration/readings.h>

#include <span>
#include <vector>

namespace mixtura {

/// A rough error curve.
struct Ridge {
  std::vector<double> ppm;  ///< for each strip of m/z, from `first_mz` on
  double first_mz = 0;

  double operator()(double mz) const;
};

/// The smooth path within ±`limit_ppm` that passes the greatest weight of readings. A path near zero is preferred
/// where it passes nearly as many, and so is a straighter parallel. There must be a reading.
Ridge traceRidge(std::span<const Reading> readings, double limit_ppm);

/// Whether groups of readings lie on the ridge that was traced without them, far more often than on its parallels.
bool ridgeIsReal(std::span<const Reading> readings, double limit_ppm);

}  // namespace mixtura
