// Extracted ion chromatograms without m/z bins, after KairosMS (Gavard et al. 2020, steps 4, 6 and 7).
#pragma once

#include <mixtura/base/report.h>
#include <mixtura/eic/drift.h>
#include <mixtura/eic/eic_summary.h>
#include <mixtura/eic/linking.h>
#include <mixtura/eic/tolerance.h>

#include <optional>

namespace mixtura {

struct EicOptions {
  std::optional<double> tolerance_ppm;  ///< estimated from the run where empty
  int min_scans = 5;                    ///< consecutive; 1 keeps single peaks
  bool follow_drift = true;             ///< compare m/z free of the shift that a scan's peaks share
};

/// The EICs are sorted by their mean m/z.
struct EicResult : Linking {
  std::vector<EicSummary> summaries;
  double tolerance_ppm = 0;
  DistanceHistogram distances;
  Drift drift;                     ///< what the linking allowed for
  std::size_t repeated_peaks = 0;  ///< left out because their ion is stronger in another series at the same time
};

/// Links peaks whose m/z agree through the consecutive scans of each series, and unites the series. An ion keeps all
/// its peaks, and there are no summaries. Each scan must be sorted by m/z.
EicResult linkIons(const Run& run, const EicOptions& options, Report& report);

/// One EIC for each of those ions, which at any time has the peaks of one series only.
EicResult buildEics(const Run& run, const EicOptions& options, Report& report);

/// The points that are among the `count` most intense points of their scan.
EicSet strongestPoints(const Run& run, const EicSet& eics, std::size_t count);

}  // namespace mixtura
