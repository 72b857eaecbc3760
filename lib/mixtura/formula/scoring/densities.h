#pragma once

#include <cmath>
#include <numbers>

namespace mixtura::scoring {

inline double normalDensity(double deviation, double scale) {
  const double z = deviation / scale;
  return std::numbers::inv_sqrtpi / std::numbers::sqrt2 / scale * std::exp(-z * z / 2);
}

/// Student's t with four degrees of freedom.
inline double studentDensity(double deviation, double scale) {
  const double base = 1 + deviation * deviation / (4 * scale * scale);
  return 0.375 / (scale * base * base * std::sqrt(base));
}

/// What `count` observations are worth whose errors are correlated (Kish's design effect).
inline double effectiveCount(double count, double correlation) {
  return count / (1 + (count - 1) * correlation);
}

}  // namespace mixtura::scoring
