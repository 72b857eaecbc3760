// Tells a run whose sample was infused from one whose sample was separated.
#pragma once

#include <mixtura/model/run.h>

namespace mixtura {

/// The share of the signal by which the spectrum changes over the run: the Bray-Curtis dissimilarity of scans that lie
/// far apart, less that of neighbours, which is noise. Scans count by their intensity and are compared within their
/// series. It is near 0 for an infusion, however its spray wavers, and 0 with fewer than four scans.
double compositionChange(const Run& run);

/// From this change on, a run is taken for chromatography. docs/methods/workflow.md has the runs that it parts.
inline constexpr double kLeastChangeOfChromatography = 0.05;

}  // namespace mixtura
