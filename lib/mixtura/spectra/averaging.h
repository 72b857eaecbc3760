// The mean spectrum of a direct-infusion run. Its scans are linked as for EICs, so there are no m/z bins.
#pragma once

#include <mixtura/base/report.h>
#include <mixtura/model/run.h>

#include <cstddef>
#include <optional>
#include <vector>

namespace mixtura {

struct AveragingOptions {
  std::optional<double> window;         ///< seconds; the whole run where empty
  std::optional<double> tolerance_ppm;  ///< estimated from the run where empty
  double min_occurrence = 0;            ///< the percentage of the scans that cover a peak which must have it
};

struct MeanSpectrum {
  Run run;                           ///< one scan without a number; it has a time only where it is a window's
  std::vector<std::size_t> n_scans;  ///< for each peak, the scans that have it
};

/// A peak's intensity is its mean over the scans that cover its m/z, 0 counted where it is absent. Its m/z is weighted
/// by intensity.
/// Windows start at multiples of their length, and each one that has scans is a sample named like `run_60-120s`.
std::vector<MeanSpectrum> averageScans(const Run& run, const AveragingOptions& options, Report& report);

}  // namespace mixtura
