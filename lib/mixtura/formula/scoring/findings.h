#pragma once

#include <mixtura/formula/scoring/verdicts.h>

#include <span>

namespace mixtura::scoring {

/// Counts the ion types and elements that were reported, with their evidence, and those that the flags kept out.
void noteChemistry(std::span<const JudgedPeak> peaks, const Spectrum& spectrum, const ClassTable& classes, Namer& namer,
                   Diagnosis& diagnosis);

}  // namespace mixtura::scoring
