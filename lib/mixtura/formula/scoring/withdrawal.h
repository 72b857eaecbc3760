// The steps that withdraw formulas once all peaks are judged.
#pragma once

#include <mixtura/formula/scoring/verdicts.h>

#include <span>

namespace mixtura::scoring {

/// One ion gives one peak. Of co-eluting peaks with different m/z and the same best reading, all but the one with the
/// greatest product of probability and intensity are side lobes or noise. If many such pairs are of like height, the
/// spectrum's peaks are split, and of any two formulas within twice that gap only the surer stays.
void withdrawDuplicates(const Surroundings& around, std::span<JudgedPeak> peaks);

/// Sets the q-values, and withdraws the formulas above `max_q`. A list with few errors can hide a class that is all
/// wrong, so a row must pass within its class too. One that is more likely wrong than right, or whose whole group is
/// shaky, passes no threshold below that chance.
void withdrawDoubtful(std::span<JudgedPeak> peaks, double max_q, bool has_q_values);

}  // namespace mixtura::scoring
