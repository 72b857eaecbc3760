#include <mixtura/io/studies/design_tables.h>

#include <algorithm>

namespace mixtura {

ResultTable withDesign(ResultTable table, const Design& design) {
  for (const DesignColumn& column : design.columns) {
    std::string name = column.name;
    while (std::ranges::count(namesOf(table.columns), name) > 0) name.insert(0, "sample_");
    table.columns.emplace_back(name, [&column](std::size_t sample) { return column.cells[sample]; });
  }
  return table;
}

ResultTable classShareTable(std::span<const SampleClassShare> shares, const Design& design, const Groups& groups) {
  const auto group_name = [shares, &groups](std::size_t i) {
    const std::uint32_t group = groups.names.empty() ? kNoGroup : groups.of_sample[shares[i].sample];
    return group == kNoGroup ? "" : groups.names[group];
  };
  return {{{"sample", [shares, &design](auto i) { return design.samples[shares[i].sample]; }},
           {"level", [=](auto i) { return shares[i].level; }},
           {"class", [=](auto i) { return shares[i].name; }},
           {"n_formulas", [=](auto i) { return shares[i].share.formulas; }},
           {"formula_percent", [=](auto i) { return shares[i].share.formula_percent; }, withDigits(7)},
           {"intensity", [=](auto i) { return shares[i].share.intensity; }},
           {"intensity_percent", [=](auto i) { return shares[i].share.intensity_percent; }, withDigits(7)},
           {"group", group_name}},
          shares.size()};
}

ResultTable groupTable(std::span<const GroupMean> means) {
  return {{{"group", [=](auto i) { return means[i].group; }},
           {"variable", [=](auto i) { return means[i].quantity; }},
           {"n_samples", [=](auto i) { return means[i].samples; }},
           {"mean", [=](auto i) { return means[i].mean; }, withDigits(7)},
           {"sd", [=](auto i) { return means[i].deviation; }, withDigits(7)}},
          means.size()};
}

}  // namespace mixtura
