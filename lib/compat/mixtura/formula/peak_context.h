#pragma once

#include <mixtura/formula/error_model.h>
#include <mixtura/formula/spectrum.h>

#include <cstddef>
#include <vector>

namespace mixtura {

/// What scoring needs to know about the surroundings of each peak of a spectrum.
struct PeakContext {
  static constexpr int kStrengths = 4;

  PeakContext(const Spectrum& peaks, double rt_tolerance_seconds, ErrorSpread first_estimate);

  [[nodiscard]] bool coelute(std::size_t a, std::size_t b) const { return spectrum.coelute(a, b, rt_tolerance); }

  /// The density of log intensities at this peak's, among all peaks.
  [[nodiscard]] double intensityDensity(std::size_t position) const;

  const Spectrum& spectrum;
  double rt_tolerance;
  std::vector<ErrorSpread> errors;
  std::vector<double> noise;    ///< the intensity below which peaks near this one were not recorded
  std::vector<double> density;  ///< peaks for each unit of m/z
  std::vector<int> strength;    ///< the quartile of the peak's intensity
  double chance_to_coelute = 1;
  double mean_log_excess = 1;  ///< of intensity over noise
};

}  // namespace mixtura
