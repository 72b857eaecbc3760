// A table of EIC points lacks the scans in which no EIC has a point.
#pragma once

#include <mixtura/model/annotated_run.h>

#include <vector>

namespace mixtura {

/// By time. `points` refer to the scans before and after.
void sortScans(std::vector<Scan>& scans, std::vector<EicPoint>& points);

/// Adds an empty scan at each end of a gap. Without them, the signal beside a gap would count for half of its length.
void markScanGaps(AnnotatedRun& sample);

}  // namespace mixtura
