// An ion mobility instrument records each ion at many drift times. Their sum is the scan that it would give without.
#pragma once

#include <mixtura/model/run.h>

namespace mixtura {

/// Sorts the points of all drift times by m/z, and adds up those that have the same. Of profiles, this gives a profile.
void addEqualPoints(Scan& scan);

/// For centroids, which scatter between drift times: tallest first, each takes in those within half a peak's width.
void addClosePeaks(Scan& scan, Analyser analyser);

}  // namespace mixtura
