// A spectrum's own mass errors, in ppm of m/z.
#pragma once

#include <mixtura/formula/matcher.h>
#include <mixtura/formula/spectrum.h>

#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

namespace mixtura {

/// The stretch of each unit of m/z in which organic ions, and the peaks that mimic them, are found (Da).
inline constexpr double kOccupiedWidth = 0.3;

/// Student's t with four degrees of freedom: real errors have heavier tails than the normal distribution.
inline double heavyTailedDensity(double deviation, double scale) {
  const double base = 1 + deviation * deviation / (4 * scale * scale);
  return 0.375 / (scale * base * base * std::sqrt(base));
}

/// The median of |x| for heavyTailedDensity with scale 1.
inline constexpr double kMedianDeviation = 0.741;

/// Candidate::ppm refers to the neutral mass, but an instrument errs in m/z.
inline double mzError(const Candidate& candidate, const Ion& ion) {
  return candidate.ppm * candidate.mass / (candidate.mass + ion.shift / ion.molecules);
}

struct ErrorSpread {
  double offset = 0;
  double scale = 0;
};

/// A first estimate, from the plausible formulas within 10 ppm of strong, light peaks. It needs no assignments.
/// Empty where no offset stands out. It sets the tolerance of `-select all`.
std::optional<ErrorSpread> surveyErrors(const Spectrum& spectrum, const FormulaLibrary& library,
                                        const std::vector<Ion>& ions);

struct ObservedError {
  std::size_t position;
  double ppm;
};

/// What to expect just above these peaks, with room to spare. Empty where there are too few errors. Defined in
/// lib/compat.
std::optional<ErrorSpread> latestSpread(std::span<const ObservedError> errors);

/// The spread of each peak: an offset that follows m/z, and a scale that follows intensity and m/z.
/// Empty where there are too few errors.
std::optional<std::vector<ErrorSpread>> fitErrors(const Spectrum& spectrum, std::span<const ObservedError> errors);

}  // namespace mixtura
