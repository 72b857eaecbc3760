#include <mixtura/evaluation/formula_filter.h>
#include <mixtura/figures/assignments.h>

#include <algorithm>
#include <cmath>

namespace mixtura::figures {

AssignmentTable assignmentTableOf(const Table& table, const Rows& rows) {
  const Column& sample = table.at("sample");
  const Column& formula = table.at("formula");
  const Column& source = table.at("source");
  const Column& peak = table.at("peak_key");
  const Column* normalization = table.find(kNormalizationColumn);
  AssignmentTable result{.intensity = table.at("intensity").gather(rows).values};
  for (const char* name : {"mz", "rel_intensity"}) {
    if (const Column* column = table.find(name)) result.numbers[name] = column->gather(rows).values;
  }
  const auto label = [](const Column& column, std::uint32_t row) -> std::string_view {
    return std::isnan(column.values[row]) ? std::string_view()
                                          : column.labels[static_cast<std::size_t>(column.values[row])];
  };
  std::vector<std::string>& normalizations = result.facts[kNormalizationColumn];
  for (const std::uint32_t row : rows) {
    result.sample.push_back(result.samples.add(label(sample, row)));
    result.file.resize(result.samples.size(), static_cast<std::uint32_t>(source.values[row]));
    AssignmentTable::stateFact(normalizations, result.sample.back(), normalization ? label(*normalization, row) : "");

    result.peak.push_back(static_cast<std::uint32_t>(peak.values[row]));
    while (result.peak_ids.size() <= result.peak.back()) result.peak_ids.push_back("");

    const std::string_view name = label(formula, row);
    result.formula.push_back(name.empty() ? kNoFormula : result.formula_names.add(name));
    if (result.formulas.size() < result.formula_names.size()) {
      result.formulas.push_back(Formula::tryParse(name).value_or(Formula()));
    }
  }
  return result;
}

std::string addEvaluationColumns(Table& table) {
  if (Column* users_own = table.find("rel_intensity") == nullptr ? table.find(kNormalizationColumn) : nullptr) {
    users_own->name.insert(0, "input_");
  }
  const AssignmentTable assignments = assignmentTableOf(table, table.allRows());
  std::vector<bool> measured(table.size);
  for (std::size_t row = 0; row < table.size; ++row) measured[row] = !std::isnan(assignments.intensity[row]);
  const auto add = [&](const char* name, const auto& value) {
    Column column{name, std::vector<double>(table.size)};
    for (std::size_t row = 0; row < table.size; ++row) column.values[row] = value(row);
    table.derive(std::move(column));
  };

  const Normalizer normalizer = makeNormalizer(assignments, measured, {Normalization::AsInTable});
  if (normalizer.stored.empty())
    add("rel_intensity", [&](auto row) { return normalizer.relativeIntensity(assignments, row); });
  if (normalizer.name == "none") table.find("rel_intensity")->title = "Intensity (a.u.)";
  table.derive({kNormalizationColumn, std::vector<double>(table.size), {normalizer.name}, true});

  const RowCounts counts = countRows(assignments, std::vector(table.size, true));
  if (!table.find("n_assignments"))
    add("n_assignments", [&](auto row) { return counts.assignments(assignments, row); });
  if (!table.find("n_occurrence")) add("n_occurrence", [&](auto row) { return counts.occurrences(assignments, row); });
  return normalizer.warning;
}

}  // namespace mixtura::figures
