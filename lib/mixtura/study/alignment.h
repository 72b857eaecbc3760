// Joins the peaks of several samples into features, without bins and without formulas.
#pragma once

#include <mixtura/base/report.h>
#include <mixtura/model/peak_table.h>
#include <mixtura/numeric/sample_matrix.h>

#include <optional>
#include <vector>

namespace mixtura {

struct AlignmentOptions {
  std::optional<double> ppm;                ///< empty to estimate it
  std::optional<double> rt_tolerance = 30;  ///< seconds, as for blanks; empty to ignore times
};

/// Features by ascending m/z. Each peak is in one, and each has at most one peak of a sample.
struct Alignment {
  std::vector<double> mz;  ///< the mean of its peaks
  std::vector<double> rt;  ///< likewise; empty where no peak has a time
  SampleMatrix intensities;
};

/// Samples of opposite polarity, and those with several scans, are an Error (Incompatible).
Alignment alignPeaks(const PeakTable& peaks, const AlignmentOptions& options, Report& report);

}  // namespace mixtura
