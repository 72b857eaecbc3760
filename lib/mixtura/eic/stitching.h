// Peaks are linked within each scan series. These functions take a run apart for that, and put its ions together again.
#pragma once

#include <mixtura/eic/linking.h>

#include <functional>
#include <span>
#include <vector>

namespace mixtura {

/// Calls `visit` for each series that has scans, with the series as a run of its own and its scans' places in `run`.
void forEachSeries(const Run& run, const std::function<void(const Run&, std::span<const std::uint32_t>)>& visit);

/// Unites the EICs that are one ion in different series. Each of `eics` must lie within one series.
EicSet stitchSeries(const Run& run, EicSet eics, Tolerance tolerance);

/// What one series has of an ion.
struct SeriesShare {
  std::uint32_t series = 0;
  std::uint32_t first_scan = 0;
  std::uint32_t last_scan = 0;
  std::size_t peaks = 0;
  double intensity = 0;
  double weighted_mz = 0;  ///< the sum of intensity × m/z
};

std::vector<SeriesShare> sharesOfSeries(const Run& run, std::span<const EicPoint> points);

/// Where series that take turns show the same ion, only the one with most signal keeps its points. Otherwise the ion
/// would count twice, and its trace would jump between two heights.
EicSet keepStrongestSeries(const Run& run, EicSet ions);

/// `signal` has a value for each scan. The result adds to it those of the other series, interpolated to its time.
std::vector<double> sumOverSeries(const Run& run, const std::vector<double>& signal);

}  // namespace mixtura
