#include <mixtura/base/selection.h>
#include <mixtura/study/sample_selection.h>

namespace mixtura {

AssignmentTable tableOfSamples(const AssignmentTable& table, std::span<const std::size_t> samples) {
  AssignmentTable part = table;
  part.samples = {};
  part.formula_names = {};
  part.formulas.clear();
  std::vector<std::optional<std::uint32_t>> new_numbers(table.samples.size());
  for (const std::size_t sample : samples) new_numbers[sample] = part.samples.add(table.samples[sample]);
  selectRows(part.file, samples);
  for (auto& [name, values] : part.facts) selectRows(values, samples);

  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < table.size(); ++row) {
    if (new_numbers[table.sample[row]]) rows.push_back(row);
  }
  for (auto* column : {&part.sample, &part.peak, &part.ion, &part.formula}) selectRows(*column, rows);
  selectRows(part.intensity, rows);
  for (auto& [name, values] : part.numbers) selectRows(values, rows);
  for (auto& [range, values] : part.within) selectRows(values, rows);

  for (std::uint32_t& sample : part.sample) sample = *new_numbers[sample];
  for (std::uint32_t& formula : part.formula) {
    if (formula == kNoFormula) continue;
    const std::uint32_t number = part.formula_names.add(table.formula_names[formula]);
    if (number == part.formulas.size()) part.formulas.push_back(table.formulas[formula]);
    formula = number;
  }
  return part;
}

FeatureTable tableOfSamples(const FeatureTable& table, std::span<const std::size_t> samples) {
  FeatureTable part = table;
  selectRows(part.samples, samples);
  part.intensities.clear();
  for (std::size_t feature = 0; feature < table.size(); ++feature) {
    for (const std::size_t sample : samples) part.intensities.push_back(table.intensity(feature, sample));
  }
  return part;
}

}  // namespace mixtura
