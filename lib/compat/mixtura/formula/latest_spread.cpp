#include <mixtura/formula/error_model.h>
#include <mixtura/numeric/robust.h>

#include <algorithm>

namespace mixtura {

std::optional<ErrorSpread> latestSpread(std::span<const ObservedError> errors) {
  constexpr double kRoomToSpare = 1.5;
  constexpr std::size_t kLeastErrors = 20;
  constexpr double kLeastScale = 0.02;
  if (errors.size() < kLeastErrors) return std::nullopt;
  std::vector<double> values;
  for (const ObservedError& error : errors) values.push_back(error.ppm);
  const double offset = quantile(values, 0.5);
  for (double& value : values) value -= offset;
  return ErrorSpread{offset, std::max(kLeastScale, kRoomToSpare * robustScale(std::move(values)))};
}

}  // namespace mixtura
