#pragma once

#include <mixtura/base/report.h>
#include <mixtura/study/group_comparison.h>

namespace mixtura {

/// The customary level. It decides what the summary counts and warns of, and no number in a table.
inline constexpr double kSignificanceLevel = 0.05;

/// The groups, the main findings, and a warning for each that says less than it seems to.
void summarizeComparison(const Comparison& comparison, Report& report);

}  // namespace mixtura
