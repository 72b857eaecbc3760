// Divides the scans of a run into series. docs/methods/import.md gives the rules.
#pragma once

#include <mixtura/model/run.h>

#include <vector>

namespace mixtura {

/// What a file says about the settings of one scan.
struct StatedSeries {
  ScanSeries series;
  bool from_filter = false;  ///< Other windows may be no more than the range of the scan's own peaks.
  bool is_sim = false;       ///< selected ion monitoring, which is always of a window
};

/// What two windows have in common, as a share of the range that they span together. Negative across a gap.
double sharedPart(MzWindow a, MzWindow b);

/// Sets Run::series and each Scan::series, from one statement for each scan. Where these give no windows that can be
/// trusted, the ranges of the scans' peaks may still show some.
void findSeries(Run& run, std::vector<StatedSeries> stated);

}  // namespace mixtura
