#include <mixtura/numeric/grouping.h>
#include <mixtura/statistics/abundances.h>

#include <algorithm>

namespace mixtura {
namespace {

/// Makes each group of rows a variable, in the given order of the groups.
SampleMatrix gather(const AssignmentTable& table, const Grouping& groups, std::span<const std::uint32_t> order,
                    const Normalizer& normalizer) {
  SampleMatrix matrix(table.samples.size());
  matrix.reserve(table.size());
  std::vector<SampleMatrix::Entry> entries;
  for (const std::uint32_t group : order) {
    entries.clear();
    for (const std::uint32_t row : groups[group]) {
      const double value = normalizer.relativeIntensity(table, row);
      if (!(value > 0)) continue;
      const std::uint32_t sample = table.sample[row];
      const auto at = std::ranges::lower_bound(entries, sample, {}, &SampleMatrix::Entry::sample);
      if (at != entries.end() && at->sample == sample) {
        at->value += value;
      } else {
        entries.insert(at, {sample, value});
      }
    }
    matrix.addVariable(entries);
  }
  return matrix;
}

std::vector<std::uint32_t> firstIntegers(std::size_t count) {
  std::vector<std::uint32_t> integers(count);
  std::iota(integers.begin(), integers.end(), 0);
  return integers;
}

/// Each feature stands for a formula, so that features are normalised exactly as formulas are.
AssignmentTable asRows(const FeatureTable& features) {
  AssignmentTable table;
  for (std::size_t sample = 0; sample < features.samples.size(); ++sample) table.samples.add(std::to_string(sample));
  table.formulas.resize(features.size());
  for (std::uint32_t feature = 0; feature < features.size(); ++feature) {
    for (std::uint32_t sample = 0; sample < features.samples.size(); ++sample) {
      if (!(features.intensity(feature, sample) > 0)) continue;
      table.sample.push_back(sample);
      table.formula.push_back(feature);
      table.intensity.push_back(features.intensity(feature, sample));
    }
  }
  return table;
}

}  // namespace

Abundances formulaAbundances(const AssignmentTable& table, const std::optional<NormalizationOptions>& normalization) {
  std::vector<double> masses;
  masses.reserve(table.formulas.size());
  for (const Formula& formula : table.formulas) masses.push_back(formula.mass());
  std::vector<std::uint32_t> order = firstIntegers(masses.size());
  std::ranges::stable_sort(order, {}, [&](std::uint32_t formula) { return masses[formula]; });

  const Grouping by_formula(table.formula, table.formulas.size());
  const Normalizer normalizer = normalization ? makeNormalizer(table, std::vector(table.size(), true), *normalization)
                                              : Normalizer{.stored = table.column("rel_intensity")};
  Abundances result{.names = TextColumn("formula"), .normalization = normalizer.name, .warning = normalizer.warning};
  result.matrix = gather(table, by_formula, order, normalizer);
  for (std::size_t sample = 0; sample < table.samples.size(); ++sample)
    result.samples.emplace_back(table.samples[sample]);

  const std::span<const double> mz = table.column("mz");
  for (const std::uint32_t index : order) {
    const Formula& formula = table.formulas[index];
    const double carbon = formula.count("C");
    result.names.push_back(table.formula_names[index]);
    result.variables.push_back(
        {.mz = mz[by_formula[index].front()], .oc = formula.count("O") / carbon, .hc = formula.count("H") / carbon});
  }
  return result;
}

Abundances featureAbundances(const FeatureTable& table, const NormalizationOptions& normalization) {
  const AssignmentTable rows = asRows(table);
  const Normalizer normalizer = makeNormalizer(rows, std::vector(rows.size(), true), normalization);
  Abundances result{.samples = table.samples, .names = TextColumn("feature"), .normalization = normalizer.name};
  result.matrix = gather(rows, Grouping(rows.formula, table.size()), firstIntegers(table.size()), normalizer);
  for (std::size_t feature = 0; feature < table.size(); ++feature) {
    result.names.push_back(table.id[feature]);
    result.variables.push_back({.mz = table.mz[feature], .rt = table.rt.empty() ? NAN : table.rt[feature]});
  }
  return result;
}

}  // namespace mixtura
