// What is reported of each EIC and each scan.
#pragma once

#include <mixtura/model/eic_set.h>
#include <mixtura/model/run.h>

#include <cstddef>
#include <vector>

namespace mixtura {

struct EicSummary {
  double mz = 0;          ///< the mean
  double intensity = 0;   ///< the sum
  double area = 0;        ///< by trapezoids over all scans of its series, with 0 where the EIC has no peak
  double spread_ppm = 0;  ///< standard deviation of m/z; NaN for one point
  double mz_min = 0;
  double mz_max = 0;
  double rt = 0;  ///< of the apex
  double apex_intensity = 0;
};

/// The seconds that the trapezoid rule gives to each scan, among those of its series.
std::vector<double> scanDurations(const Run& run);

std::vector<EicSummary> summarizeEics(const Run& run, const EicSet& eics);

/// The pooled standard deviation of m/z within EICs, in ppm. NaN where no EIC has two points.
double pooledSpread(const EicSet& eics, const std::vector<EicSummary>& summaries);

struct Chromatogram {
  std::vector<double> times;
  std::vector<double> intensities;
};

/// An EIC's points, and zeros for the scans of their series on either side of each stretch of them.
/// `series` is the run's scansBySeries.
Chromatogram chromatogramOf(const Run& run, const std::vector<std::vector<std::uint32_t>>& series,
                            std::span<const EicPoint> points);

/// What the EICs hold of one scan.
struct KeptSignal {
  std::size_t peaks = 0;
  double intensity = 0;
};

std::vector<KeptSignal> keptSignal(const Run& run, const EicSet& eics);

}  // namespace mixtura
