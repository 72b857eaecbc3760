#include <mixtura/formula/neighbours.h>

#include <algorithm>
#include <numeric>

namespace mixtura {
namespace {

constexpr ByRelation kUsualRelationShares{0.2, 0.1, 0.1, 0.03, 0.07};
constexpr double kRelationShareStrength = 10;

/// Any sample may hold a compound that is in no series.
constexpr double kLeastShareAlone = 0.1;

}  // namespace

std::uint64_t ionKey(std::uint64_t molecule_key, std::size_t ion) {
  constexpr std::uint64_t kAnyOddNumber = 0xc2b2ae3d27d4eb4f;
  return molecule_key + ion * kAnyOddNumber;
}

Neighbours::Neighbours(const PeakContext& context, const Matcher& matcher)
    : context_(context), ions_(matcher.ions().size()) {
  for (std::size_t i = 0; i < steps_.size(); ++i) {
    steps_[i] = matcher.space().key(matcher.space().atoms(Formula::parse(kHomologueSteps[i])));
  }
}

void Neighbours::add(std::size_t position, std::uint64_t molecule_key, std::size_t ion, double probability) {
  Presence& presence = present_[ionKey(molecule_key, ion)];
  if (probability > presence.peaks / 2) presence.position = position;
  presence.peaks = std::max(0.0F, presence.peaks + static_cast<float>(probability));
}

void Neighbours::addFormula(double probability, const ByRelation& explained, double sign) {
  formulas_ += sign * probability;
  for (std::size_t i = 0; i < shares_.size(); ++i) {
    explained_[i] += sign * explained[i];
    shares_[i] =
        (explained_[i] + kRelationShareStrength * kUsualRelationShares[i]) / (formulas_ + kRelationShareStrength);
  }
  const double in_series = std::reduce(shares_.begin(), shares_.end());
  share_alone_ = std::max(kLeastShareAlone, 1 - in_series);
  for (double& share : shares_) share *= (1 - share_alone_) / in_series;
}

ByRelation Neighbours::expectedPeaks(std::size_t position, std::uint64_t molecule_key, std::size_t ion) const {
  const std::uint64_t key = ionKey(molecule_key, ion);
  ByRelation peaks{};
  for (std::size_t i = 0; i < steps_.size(); ++i) {
    peaks[i] = present_.get(key - steps_[i]).peaks + present_.get(key + steps_[i]).peaks;
  }
  for (std::size_t other_ion = 0; other_ion < ions_; ++other_ion) {
    if (other_ion == ion) continue;
    const Presence& other = present_.get(ionKey(molecule_key, other_ion));
    if (other.peaks > 0 && context_.coelute(position, other.position)) peaks.back() += other.peaks;
  }
  // Discounted, so that doubtful matches cannot talk each other into a series.
  const double support = std::reduce(peaks.begin(), peaks.end());
  const double discount = support / (support + 0.5);
  for (std::size_t i = 0; i < peaks.size(); ++i) peaks[i] *= shares_[i] * discount / 2;
  return peaks;
}

}  // namespace mixtura
