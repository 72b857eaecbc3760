// Turns the rows of one series into coordinates.
#pragma once

#include <mixtura/figures/plot.h>

#include <map>
#include <span>

namespace mixtura::figures {

/// Conditions on columns that the table lacks are ignored.
void keepMatching(Rows& rows, const Table& table, const Conditions& conditions);

/// Rows by their value, in ascending order. Rows without a value are left out.
std::map<double, Rows> groupRows(std::span<const std::uint32_t> rows, const Column& column);

/// The smallest of 1, 2 or 5 times a power of ten that is at least `least`.
double roundStep(double least);

/// Where a value of x is drawn: as it is, at the centre of its bin, or at the place of its category.
struct Positions {
  double bin_width = 0;
  bool log = false;  ///< bins are equal on a logarithmic axis
  std::optional<std::map<double, double>> categories;

  /// NaN for a category that is not shown.
  [[nodiscard]] double of(double x) const;
};

struct MarkInput {
  const Figure& figure;
  const Layer& layer;
  const Table& table;
  const Positions& positions;
};

Series makeSeries(const MarkInput& input, const Rows& rows);

/// By the trapezoid rule.
double areaUnder(const Series& line);

/// Keeps the top point of each cell of a grid that leaves at most `limit`. Returns how many points went.
std::size_t thin(Series& series, std::size_t limit, bool log_x, bool log_y);

}  // namespace mixtura::figures
