// Linear regression with normal priors around zero (Bishop 2006, section 3.3).
#pragma once

#include <array>
#include <cstddef>
#include <span>

namespace mixtura {

inline constexpr std::size_t kRegressionTerms = 4;
using Terms = std::array<double, kRegressionTerms>;

/// One belief about the coefficients.
struct CoefficientPrior {
  double share;  ///< among the beliefs
  Terms deviations;
};

struct TermObservation {
  Terms terms;
  double y;
  double precision;  ///< 1 / variance
};

struct Regression {
  Terms mean{};
  std::array<Terms, kRegressionTerms> covariance{};

  /// The log of the marginal likelihood over that of the best fit. It is lower, the more special the coefficients are.
  double log_occam_factor = 0;

  [[nodiscard]] double value(const Terms& terms) const;
  [[nodiscard]] double variance(const Terms& terms) const;
};

/// The posterior, averaged over the beliefs by their evidence. Without observations it is the prior.
Regression regress(std::span<const TermObservation> observations, std::span<const CoefficientPrior> priors);

}  // namespace mixtura
