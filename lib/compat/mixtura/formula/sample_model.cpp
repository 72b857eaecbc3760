#include <mixtura/formula/sample_model.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mixtura {
namespace {

constexpr std::uint64_t kDecoyKey = 0x9e3779b97f4a7c15;
constexpr double kLeastProbabilityToLearn = 0.02;

constexpr std::array<double, kPeakKinds> kUsualShares{0.15, 0.1, 0.02, 0.53, 0.2};
constexpr double kShareStrength = 8;

}  // namespace

SampleModel::SampleModel(const PeakContext& context, const RivalSearch& search, bool plausibility)
    : context_(context),
      matcher_(search.allIons()),
      composition_(matcher_, search.askedIons(), plausibility),
      kinds_(PeakContext::kStrengths, LocalCounts(kPeakKinds, 0)),
      neighbours_(context, matcher_) {}

Interpretation SampleModel::reading(const Candidate& candidate, Role role) const {
  const FormulaSpace& space = matcher_.space();
  Interpretation result{candidate, role, space.key(candidate.atoms) + (role == Role::Decoy ? kDecoyKey : 0)};
  result.class_key = ionKey(result.molecule_key, candidate.ion);
  for (const CommonColumn column : {kC, kH, kO})
    result.class_key -= candidate.atoms[column] * space.columns()[column].key;
  return result;
}

double SampleModel::share(std::size_t position, PeakKind kind) const {
  return kinds_[context_.strength[position]].share(context_.spectrum.mz[position], kind, kUsualShares[kind],
                                                   kShareStrength);
}

void SampleModel::weigh(std::size_t position, double isotopologue_rate, PeakBelief& belief) const {
  const double mz = context_.spectrum.mz[position];
  const double density = context_.density[position];
  const double noise = share(position, kNoise);
  const double single = share(position, kUnknown);
  const double multiple = share(position, kUnknownMultiplyCharged);
  const double unexplained = noise + single + multiple;
  const auto weights = [&](double IsotopeEvidence::* evidence) {
    const auto& [first, second, third] = belief.if_unknown;
    return std::array{noise, single * first.*evidence, multiple * (second.*evidence + third.*evidence) / 2};
  };
  const auto sum = [](const std::array<double, 3>& parts) { return parts[0] + parts[1] + parts[2]; };
  const std::array<double, 3> unknown = weights(&IsotopeEvidence::with_times);
  belief.without_formula = {sum(unknown) / unexplained, sum(weights(&IsotopeEvidence::without_times)) / unexplained};

  const double formula_share = share(position, kFormula);
  const auto [offset, scale] = context_.errors[position];
  double formula_odds = 0;
  belief.explained = {};
  for (Interpretation& reading : belief.readings) {
    const double error = mzError(reading.candidate, matcher_.ions()[reading.candidate.ion]) - offset;
    const double alone = formula_share * composition_.probability(mz, reading.candidate, reading.class_key);
    const ByRelation expected = neighbours_.expectedPeaks(position, reading.molecule_key, reading.candidate.ion);
    const double together = neighbours_.shareAlone() * alone + std::reduce(expected.begin(), expected.end()) / density;
    reading.mass_odds = heavyTailedDensity(error, scale) / (mz * 1e-6) * kOccupiedWidth;
    reading.composition_odds = alone / unexplained;
    reading.neighbour_odds = together / alone;
    reading.odds = reading.mass_odds * together * reading.isotopes.with_times / sum(unknown);
    formula_odds += reading.odds;
    const double per_expected_peak = reading.odds / (density * together);
    for (std::size_t i = 0; i < expected.size(); ++i) belief.explained[i] += expected[i] * per_expected_peak;
  }

  // An isotopologue has a heavier one of its own, so that evidence is no argument against it.
  const double own_partner = std::max({1.0, belief.if_unknown[0].with_times, belief.without_formula.with_times});
  const double isotopologue_odds = isotopologue_rate / density * kOccupiedWidth * own_partner / sum(unknown);
  belief.total_odds = 1 + formula_odds + isotopologue_odds;
  for (std::size_t kind = 0; kind < unknown.size(); ++kind) {
    belief.kinds[kind] = unknown[kind] / sum(unknown) / belief.total_odds;
  }
  belief.kinds[kFormula] = formula_odds / belief.total_odds;
  belief.kinds[kIsotopologue] = isotopologue_odds / belief.total_odds;
  for (double& part : belief.explained) part /= belief.total_odds;
  for (Interpretation& reading : belief.readings) reading.probability = reading.odds / belief.total_odds;
}

void SampleModel::count(std::size_t position, const PeakBelief& belief, double sign) {
  const double mz = context_.spectrum.mz[position];
  for (int kind = 0; kind < kPeakKinds; ++kind) {
    kinds_[context_.strength[position]].add(mz, kind, sign * belief.kinds[kind]);
  }
  neighbours_.addFormula(belief.kinds[kFormula], belief.explained, sign);
  for (const Interpretation& reading : belief.readings) {
    if (reading.probability < kLeastProbabilityToLearn) continue;
    composition_.add(mz, reading.candidate, reading.class_key, sign * reading.probability);
    neighbours_.add(position, reading.molecule_key, reading.candidate.ion, sign * reading.probability);
  }
}

ScoreParts SampleModel::score(const PeakBelief& belief, const Interpretation& reading) const {
  constexpr double kPlausibilityWeight = 0.5;
  const auto logOf = [](double odds) { return static_cast<float>(std::log(odds)); };
  const double untimed = reading.isotopes.without_times / belief.without_formula.without_times;
  const double timed = reading.isotopes.with_times / belief.without_formula.with_times;
  return {
      .mass = logOf(reading.mass_odds),
      .composition = logOf(reading.composition_odds),
      .neighbours = logOf(reading.neighbour_odds),
      .isotopes = logOf(untimed),
      .coelution = logOf(timed / untimed),
      .plausibility = static_cast<float>(kPlausibilityWeight * composition_.prior().plausibility(reading.candidate)),
      .competition = -logOf(std::max(1.0, belief.total_odds - reading.odds))};
}

}  // namespace mixtura
