#include <mixtura/base/parallel.h>
#include <mixtura/chem/descriptors.h>
#include <mixtura/numeric/grouping.h>
#include <mixtura/study/transformations.h>

#include <algorithm>

namespace mixtura {
namespace {

/// Formulas that differ by a change have its mass but for rounding.
constexpr double kMassRounding = 1e-7;

/// Chance is counted in so many windows on either side of a mass. At 1 mDa they reach 23 mDa, and so stay within the
/// cluster that the differences of one nominal mass form.
constexpr int kChanceWindows = 10;

/// The number of hydrogen atoms follows that of carbon, whereas the DBE is nearly free of it.
int independentCount(const Formula& formula, NuclideId nuclide) {
  static const NuclideId hydrogen = nuclideId("H");
  return nuclide == hydrogen ? static_cast<int>(2 * (dbe(Composition::of(formula)) - 1)) : formula.count(nuclide);
}

}  // namespace

SampleMolecules::SampleMolecules(const AssignmentTable& table, std::span<const std::uint32_t> rows,
                                 const TransformationOptions& options)
    : table_(table),
      has_formulas_(!options.by_mass && !table.formulas.empty()),
      tolerance_(options.tolerance_mda / 1000) {
  const std::span<const double> mz = table.column("mz");
  for (const std::uint32_t row : rows) {
    if (!has_formulas_) {
      molecules_.push_back({mz[row], kNoFormula});
    } else if (table.isAssigned(row)) {
      molecules_.push_back({table.formulas[table.formula[row]].mass(), table.formula[row]});
    }
  }
  const auto key = [](const Molecule& molecule) { return std::pair(molecule.mass, molecule.formula); };
  std::ranges::sort(molecules_, {}, key);
  molecules_.erase(std::ranges::unique(molecules_, {}, key).begin(), molecules_.end());
  if (!has_formulas_) return;

  histograms_[nuclideId("H")];
  for (const Molecule& molecule : molecules_) {
    for (const Formula::Term& term : table.formulas[molecule.formula].terms()) histograms_[term.nuclide];
  }
  for (auto& [nuclide, histogram] : histograms_) {
    for (const Molecule& molecule : molecules_)
      ++histogram[independentCount(table.formulas[molecule.formula], nuclide)];
  }
}

template <class Visit>
void SampleMolecules::forEachPair(double least_difference, double most_difference, Visit visit) const {
  std::size_t first = 0;
  for (std::size_t light = 0; light < size(); ++light) {
    const double mass = molecules_[light].mass;
    while (first < size() && (first <= light || molecules_[first].mass - mass < least_difference)) ++first;
    for (std::size_t heavy = first; heavy < size() && molecules_[heavy].mass - mass <= most_difference; ++heavy) {
      visit(Pair{molecules_[light], molecules_[heavy]});
    }
  }
}

std::vector<SampleMolecules::Pair> SampleMolecules::pairs(const Transformation& step) const {
  const bool by_formula = matchesByFormula(step);
  const double tolerance = by_formula ? kMassRounding : tolerance_;
  std::vector<Pair> found;
  forEachPair(step.mass - tolerance, step.mass + tolerance, [&](const Pair& pair) {
    if (!by_formula ||
        Formula(table_.formulas[pair.lighter.formula]).add(*step.change) == table_.formulas[pair.heavier.formula]) {
      found.push_back(pair);
    }
  });
  return found;
}

double SampleMolecules::expectedPairs(const Transformation& step) const {
  if (matchesByFormula(step)) return expectedOfFormula(*step.change);
  const double nearest = 3 * tolerance_;  // the adjoining windows still hold true pairs that were measured badly
  const double farthest = nearest + 2 * tolerance_ * kChanceWindows;
  double beside = 0;
  forEachPair(step.mass - farthest, step.mass - nearest, [&](const Pair&) { ++beside; });
  forEachPair(step.mass + nearest, step.mass + farthest, [&](const Pair&) { ++beside; });
  return beside / (2 * kChanceWindows);
}

double SampleMolecules::expectedOfFormula(const Formula& change) const {
  const auto is_absent = [&](const Formula::Term& term) { return !histograms_.contains(term.nuclide); };
  if (molecules_.empty() || std::ranges::any_of(change.terms(), is_absent)) return 0;
  const auto all_pairs = static_cast<double>(size() * size());
  double expected = all_pairs;
  for (const auto& [nuclide, histogram] : histograms_) {
    const int step = independentCount(change, nuclide);
    double fitting = 0;
    for (const auto& [atoms, formulas] : histogram) {
      if (const auto other = histogram.find(atoms + step); other != histogram.end())
        fitting += formulas * other->second;
    }
    expected *= fitting / all_pairs;
  }
  return expected;
}

std::vector<SampleMolecules> moleculesOfSamples(const AssignmentTable& table, const TransformationOptions& options) {
  const Grouping by_sample(table.sample, table.samples.size());
  std::vector<SampleMolecules> samples;
  samples.reserve(by_sample.size());
  for (std::size_t sample = 0; sample < by_sample.size(); ++sample)
    samples.emplace_back(table, by_sample[sample], options);
  return samples;
}

std::vector<TransformationCount> countTransformations(std::span<const SampleMolecules> samples,
                                                      std::span<const Transformation> transformations) {
  std::vector<TransformationCount> counts(samples.size() * transformations.size());
  parallelFor(samples.size(), [&](std::size_t sample) {
    const SampleMolecules& molecules = samples[sample];
    const auto own = std::span(counts).subspan(sample * transformations.size(), transformations.size());
    double total = 0;
    for (std::size_t i = 0; i < own.size(); ++i) {
      const Transformation& step = transformations[i];
      own[i] = {.sample = sample,
                .transformation = &step,
                .pairs = molecules.pairs(step).size(),
                .expected = molecules.expectedPairs(step),
                .by_formula = molecules.matchesByFormula(step)};
      total += static_cast<double>(own[i].pairs);
    }
    for (TransformationCount& count : own) count.percent = 100 * static_cast<double>(count.pairs) / total;
  });
  return counts;
}

}  // namespace mixtura
