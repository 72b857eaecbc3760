#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <vector>

namespace mixtura {

/// Weighted counts of a small whole number, kept separately along m/z and smoothed in both directions.
class LocalCounts {
 public:
  /// A value passes the share `spill` of its weight to each of the two next to it.
  LocalCounts(int values, double spill) : values_(values), spill_(spill) {}

  /// A negative weight takes an earlier one back.
  void add(double mz, int value, double weight) {
    constexpr int kReach = 2;
    const int centre = bandOf(mz);
    cells_.resize(std::max(cells_.size(), startOf(centre + kReach + 1)));
    for (int band = std::max(0, centre - kReach); band <= centre + kReach; ++band) {
      const double part = weight * (1 - std::abs(band - centre) / (kReach + 1.0));
      cells_[startOf(band)] += part;
      cells_[cellOf(band, value - 1)] += part * spill_;
      cells_[cellOf(band, value)] += part * (1 - 2 * spill_);
      cells_[cellOf(band, value + 1)] += part * spill_;
    }
  }

  [[nodiscard]] double total(double mz) const { return at(startOf(bandOf(mz))); }

  /// The share of `value` near `mz`, drawn towards `prior` as if by `strength` observations.
  [[nodiscard]] double share(double mz, int value, double prior, double strength) const {
    return (at(cellOf(bandOf(mz), value)) + strength * prior) / (total(mz) + strength);
  }

 private:
  static int bandOf(double mz) {
    constexpr double kBandsForDalton = 1.0 / 50;
    constexpr double kLastBand = 200;
    return static_cast<int>(std::clamp(mz * kBandsForDalton, 0.0, kLastBand));
  }

  [[nodiscard]] std::size_t startOf(int band) const { return static_cast<std::size_t>(band) * (values_ + 1); }
  [[nodiscard]] std::size_t cellOf(int band, int value) const {
    return startOf(band) + 1 + std::clamp(value, 0, values_ - 1);
  }
  [[nodiscard]] double at(std::size_t cell) const { return cell < cells_.size() ? std::max(0.0, cells_[cell]) : 0; }

  int values_;
  double spill_;
  std::vector<double> cells_;  ///< for each band of m/z: its total, then its values
};

}  // namespace mixtura
