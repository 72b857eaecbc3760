// The Fourier transform leaves weak peaks on both sides of a strong one.
#pragma once

#include <mixtura/formula/scoring/isotope_evidence.h>

#include <vector>

namespace mixtura::scoring {

/// A claim for each peak. It is strongest on a weak neighbour of a strong peak that has its mirror image on the other
/// side. How common lobes are is learned from the spectrum.
std::vector<PeakClaim> claimSideLobes(const Surroundings& around, const MassErrors& errors);

}  // namespace mixtura::scoring
