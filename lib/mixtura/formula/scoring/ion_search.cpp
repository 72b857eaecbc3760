#include <mixtura/formula/scoring/ion_search.h>
#include <mixtura/formula/scoring/tuning.h>

#include <algorithm>

namespace mixtura::scoring {
namespace {

Traits traitsOf(const Ion& ion) {
  const Formula added = withoutSkeleton(ion.change);
  return IonClass(added, ion.charge, added.empty() && (ion.charge + ion.change.count("H")) % 2 != 0).traits;
}

/// A named trait is worth one class. Of the others, sodium, potassium and radicals are everyday positive ions, and
/// chloride an everyday negative one.
TraitPriors priorsFor(const Expectations& expectations) {
  TraitPriors priors;
  priors.fill(kRareTrait);
  if (expectations.polarity == Polarity::Positive) {
    priors[kSodium] = 1;
    priors[kRadical] = priors[kPotassium] = kCommonTrait;
  }
  if (expectations.polarity == Polarity::Negative) priors[kChlorine] = kCommonTrait;
  if (expectations.has_stated_multiple_charges) priors[kMultipleCharge] = 1;
  for (const Ion& ion : expectations.ions) {
    for (int trait = 0; trait < kTraits; ++trait) {
      if (traitsOf(ion)[trait]) priors[trait] = 1;
    }
  }
  if (expectations.library == nullptr) return priors;
  const FormulaSpace& space = expectations.library->space();
  for (std::size_t column = kCommonColumns; column < space.moleculeColumns(); ++column) {
    if (space.columns()[column].range.max > 0) priors[traitOf(space.columns()[column].range.nuclide)] = 1;
  }
  if (space.columns()[kN].range.max >= kRichInNitrogen) priors[kNitrogenRich] = 1;
  if (!space.rules().integer_dbe) priors[kRadical] = 1;
  return priors;
}

}  // namespace

IonSearch::IonSearch(const Expectations& expectations)
    : polarity_(expectations.polarity),
      library_(expectations.library),
      plausibility_(expectations.plausibility),
      usual_(UsualIons::of(polarity_)),
      classes_(&usual_.classes()),
      trait_priors_(priorsFor(expectations)) {
  boosts_.fill(1);
  std::ranges::transform(expectations.ions, std::back_inserter(named_), traitsOf);
  if (library_ == nullptr) return;
  const auto shareOf = [](const Formula& atoms, int charge) {
    const IonClass others(withoutSkeleton(atoms), charge, false);
    return Share{others.key, atoms.count("C"), atoms.count("H"), atoms.count("O"), others.valence_excess};
  };
  const FormulaSpace& space = library_->space();
  for (std::size_t column = 0; column < space.moleculeColumns(); ++column) {
    Atoms one{};
    one[column] = 1;
    of_column_.push_back(shareOf(space.formula(one), 0));
  }
  for (const Ion& ion : library_->ions()) of_ion_.push_back(shareOf(ion.change, ion.charge));
  is_library_unusual_ = space.rules().isList() || trait_priors_[kOtherElement] == 1 || !plausibility_ ||
                        std::ranges::any_of(library_->ions(), [](const Ion& ion) { return ion.divisor() > 2; });
}

IonReading IonSearch::reading(const IonFormula& formula, double ppm) const {
  const IonClass& ion_class = classes_[formula.ion_class];
  return {keyOf(ion_class, formula.c, formula.h, formula.o), formula, static_cast<float>(ppm),
          plausibility_ ? priorOf(ion_class, formula, boosts_) : kFlatPrior};
}

void IonSearch::adaptTo(std::span<const IonFormula> ions) {
  ByArchetype counts{};
  for (const IonFormula& ion : ions) {
    std::ranges::transform(counts, archetypesOf(classes_[ion.ion_class], ion), counts.begin(), std::plus());
  }
  for (std::size_t k = 0; k < counts.size(); ++k) {
    const double boost = (counts[k] / kArchetypes[k].share + kPriorWeight) / (ions.size() + kPriorWeight);
    boosts_[k] = static_cast<float>(std::lerp(boost, 1.0, kStrayShare));
  }
}

IonReading IonSearch::readingOf(const Candidate& candidate, double mz) {
  const Ion& ion = library_->ions()[candidate.ion];
  Share sum = of_ion_[candidate.ion];
  for (std::size_t column = 0; column < of_column_.size(); ++column) {
    const int count = ion.molecules * candidate.atoms[column];
    const Share& one = of_column_[column];
    sum = {sum.key + count * one.key, sum.c + count * one.c, sum.h + count * one.h, sum.o + count * one.o,
           sum.valence_excess + count * one.valence_excess};
  }
  const bool is_odd = (sum.valence_excess + sum.h + ion.charge) % 2 != 0;
  const std::uint32_t index = classes_.indexOf(sum.key, is_odd, [&] {
    const Formula atoms = Formula(ion.change).add(library_->space().formula(candidate.atoms), ion.molecules);
    return IonClass(withoutSkeleton(atoms), ion.charge, is_odd);
  });
  const auto count = [](int value) { return static_cast<std::int16_t>(value); };
  const int dbe = (2 * sum.c - sum.h + classes_[index].dbeOffset()) / 2;
  IonReading result =
      reading({index, count(sum.c), count(sum.h), count(sum.o), count(dbe)}, (mz / ion.mz(candidate.mass) - 1) * 1e6);
  // Whatever a user lists is as likely as the likeliest formula of its mass.
  if (library_->space().rules().isList()) result.prior = {1, std::max(result.prior.of_shape, 0.1F)};
  return result;
}

void IonSearch::find(const Window& window, std::vector<IonReading>& found) {
  const double low = window.mz / (1 + window.high_ppm * 1e-6);
  const double high = window.mz / (1 + window.low_ppm * 1e-6);
  const auto allows = [&](int charges) { return window.charges == 0 || window.charges == charges; };
  found.clear();
  for (std::size_t i = 0; library_ != nullptr && window.with_library && i < library_->ions().size(); ++i) {
    const Ion& ion = library_->ions()[i];
    if (!allows(ion.divisor())) continue;
    entries_.clear();
    library_->library().find(ion.neutralMass(low), ion.neutralMass(high), entries_);
    for (const auto& [mass, atoms] : entries_) {
      found.push_back(readingOf({mass, 0, atoms, static_cast<std::uint16_t>(i)}, window.mz));
    }
  }
  matches_.clear();
  if (plausibility_ && allows(1)) usual_.find(low, high, 1, matches_);
  if (plausibility_ && allows(2) && window.may_be_doubly_charged) usual_.find(low, high, 2, matches_);
  const bool has_own = !found.empty();
  for (const auto& [formula, mz] : matches_) {
    const double ppm = (window.mz / mz - 1) * 1e6;
    if (!window.may_be_orphan && isOrphan(formula)) continue;
    const bool is_central = std::abs(ppm - (window.low_ppm + window.high_ppm) / 2) < window.core_ppm;
    if (is_central || classes_[formula.ion_class].family == 0) found.push_back(reading(formula, ppm));
  }
  if (!has_own) return;
  std::ranges::sort(found, [](const IonReading& a, const IonReading& b) {
    return a.key != b.key ? a.key < b.key : a.prior.of_class > b.prior.of_class;
  });
  found.erase(std::ranges::unique(found, {}, &IonReading::key).begin(), found.end());
}

}  // namespace mixtura::scoring
