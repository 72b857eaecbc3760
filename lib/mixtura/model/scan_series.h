#pragma once

#include <algorithm>
#include <compare>
#include <optional>
#include <vector>

namespace mixtura {

/// In order of resolving power.
enum class Analyser { Unknown, Quadrupole, IonTrap, TimeOfFlight, FourierTransform };

struct MzWindow {
  double low = 0;
  double high = 0;

  auto operator<=>(const MzWindow&) const = default;
};

/// The settings that the scans of one series share. Only such scans show the same ions at the same height.
struct ScanSeries {
  Analyser analyser = Analyser::Unknown;
  std::vector<MzWindow> windows;  ///< empty: all m/z
  std::optional<double> faims_volts;
  std::optional<double> mobility;  ///< a drift time or 1/K0, where each scan sees only one
  double source_volts = 0;         ///< of fragmentation in the source
  int function = 0;                ///< the number of a Waters scan function

  auto operator<=>(const ScanSeries&) const = default;

  [[nodiscard]] bool covers(double mz) const {
    return windows.empty() ||
           std::ranges::any_of(windows, [mz](const MzWindow& window) { return window.low <= mz && mz <= window.high; });
  }

  /// Series that differ only in their windows are parts of one spectrum, and have the same result here.
  [[nodiscard]] ScanSeries withoutWindows() const {
    return {analyser, {}, faims_volts, mobility, source_volts, function};
  }
};

}  // namespace mixtura
