// The mass error as a function of m/z, no more flexible than cross-validation supports.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string_view>
#include <vector>

namespace mixtura {

struct MeasuredError {
  double mz;
  double ppm;
  double intensity;
  std::uint32_t group;  ///< held out together
};

struct ErrorCurve {
  std::string_view model = "none";  ///< or constant, linear, orbitrap, quadratic, cubic, loess
  std::function<double(double mz)> ppm = [](double) { return 0.0; };
  double scatter_ppm = 0;            ///< robust standard deviation of the held-out residuals
  std::vector<double> held_out_ppm;  ///< for each error, its residual from the fit that did not see its group
  std::vector<bool> is_inlier;
};

/// Fits each model robustly, with more weight for intensities that scatter less, and takes the simplest that
/// predicts held-out groups about as well as any.
/// Beyond the outermost errors the curve goes on with the slope of their nearer half. There must be an error.
ErrorCurve fitErrorCurve(std::span<const MeasuredError> errors);

}  // namespace mixtura
