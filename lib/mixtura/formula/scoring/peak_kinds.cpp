#include <mixtura/formula/scoring/peak_kinds.h>
#include <mixtura/formula/scoring/tuning.h>

#include <algorithm>
#include <numeric>

namespace mixtura::scoring {
namespace {

constexpr ByKind kFirstShares{0.15, 0.1, 0.02, 0.53, 0.2};
constexpr double kStripDa = 56;
constexpr int kRounds = 4;

/// The counts, with `usual` for a start.
ByKind sharesOf(const ByKind& counts, const ByKind& usual) {
  const double total = std::reduce(counts.begin(), counts.end()) + kPriorWeight;
  ByKind shares;
  for (int kind = 0; kind < kKinds; ++kind)
    shares[kind] = static_cast<float>((counts[kind] + kPriorWeight * usual[kind]) / total);
  return shares;
}

}  // namespace

PeakKinds::PeakKinds(const Surroundings& around, std::span<const std::uint32_t> positions) {
  std::vector<double> mz;
  std::uint32_t strip = 0;
  for (const std::uint32_t position : positions) {
    const double own = around.spectrum.mz[position];
    if (!mz.empty() && static_cast<int>(own / kStripDa) != static_cast<int>(mz.back() / kStripDa)) ++strip;
    mz.push_back(own);
    cells_.push_back(strip * Surroundings::kStrengths + around.strength[position]);
  }
  density_ = peaksForDalton(mz);
  ion_shares_.assign(strip + 1, kFirstShares[kIon]);
  shares_.assign(ion_shares_.size() * Surroundings::kStrengths, kFirstShares);
}

void PeakKinds::fit(std::span<const ByKind> rates) {
  const std::vector<ByKind> before = shares_;
  for (int round = 0; round < kRounds; ++round) {
    std::vector<ByKind> by_cell(shares_.size()), by_strip(ion_shares_.size());
    std::array<ByKind, Surroundings::kStrengths> by_strength{};
    for (std::size_t index = 0; index < rates.size(); ++index) {
      const std::uint32_t cell = cells_[index];
      ByKind own = rates[index];
      for (int kind = 0; kind < kClaimed; ++kind) own[kind] *= shares_[cell][kind] / before[cell][kind];
      const float total = std::reduce(own.begin(), own.end());
      for (ByKind* counts : {&by_cell[cell], &by_strip[cell / Surroundings::kStrengths],
                             &by_strength[cell % Surroundings::kStrengths]}) {
        for (int kind = 0; kind < kKinds; ++kind) (*counts)[kind] += own[kind] / total;
      }
    }
    for (std::size_t cell = 0; cell < shares_.size(); ++cell) {
      shares_[cell] = sharesOf(by_cell[cell], sharesOf(by_strength[cell % Surroundings::kStrengths], kFirstShares));
    }
    for (std::size_t strip = 0; strip < by_strip.size(); ++strip)
      ion_shares_[strip] = sharesOf(by_strip[strip], kFirstShares)[kIon];
  }
}

}  // namespace mixtura::scoring
