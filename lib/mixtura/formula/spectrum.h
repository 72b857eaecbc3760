#pragma once

#include <mixtura/model/peak_table.h>

#include <cstddef>
#include <cstdint>
#include <ranges>
#include <string_view>
#include <vector>

namespace mixtura {

/// The columns in which a calibration tells later steps how it went.
inline constexpr std::string_view kCalibrationStatusColumn = "calibration_status";
inline constexpr std::string_view kCalibrationErrorColumn = "calibration_error_ppm";

inline bool isCalibrationColumn(std::string_view name) {
  return name == kCalibrationStatusColumn || name == kCalibrationErrorColumn;
}

/// The peaks of one sample and one polarity, sorted by m/z. A *position* is an index into these columns.
struct Spectrum {
  std::uint32_t sample = 0;
  Polarity polarity = Polarity::Unknown;
  std::vector<std::uint32_t> peak;  ///< row of the peak table
  std::vector<double> mz;
  std::vector<double> intensity;
  std::vector<double> rt;                 ///< empty where the table has no times
  std::vector<std::int64_t> scan;         ///< empty unless the table holds the peaks of single scans
  std::vector<int> charges;               ///< without sign; 0 or empty where the table states none
  std::vector<double> calibration_error;  ///< what a calibration left, in ppm; empty where the table states none

  [[nodiscard]] std::size_t size() const { return mz.size(); }

  /// The positions with low ≤ m/z ≤ high. The search is fastest close to the position `near`.
  [[nodiscard]] std::ranges::iota_view<std::size_t, std::size_t> within(double low, double high,
                                                                        std::size_t near) const;

  /// Peaks of single scans must share their scan, others their time. Peaks without either always co-elute.
  [[nodiscard]] bool coelute(std::size_t a, std::size_t b, double rt_tolerance) const;
};

/// In the order of the samples. `polarity` overrides the table's unless it is Unknown.
std::vector<Spectrum> splitIntoSpectra(const PeakTable& peaks, Polarity polarity);

}  // namespace mixtura
