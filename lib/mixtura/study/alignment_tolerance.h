#pragma once

#include <mixtura/base/report.h>
#include <mixtura/model/peak_table.h>

namespace mixtura {

/// How far the m/z of one ion differs between samples, from the peaks that each shares with the next ones.
/// Where no two samples share more peaks than chance gives, that is an Error (MissingParameter).
double estimateAlignmentPpm(const PeakTable& peaks, double rt_tolerance, Report& report);

}  // namespace mixtura
