// The steps that withdraw assignments once all peaks are scored.
#pragma once

#include <mixtura/formula/peak_context.h>
#include <mixtura/formula/verdict.h>

#include <span>
#include <vector>

namespace mixtura {

/// One ion gives one peak. Of co-eluting peaks with different m/z and the same best reading, all but the one with the
/// greatest product of odds and intensity are side lobes or noise, and become duplicates.
void settleDuplicates(const PeakContext& context, double ppm, std::span<Verdict> verdicts);

/// `decoy_scores` are the best of each peak.
void applyQValues(std::vector<double> decoy_scores, double max_q, std::span<Verdict> verdicts);

}  // namespace mixtura
