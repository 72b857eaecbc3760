#include <fmt/core.h>
#include <mixtura/io/columns.h>
#include <mixtura/io/studies/transformation_tables.h>

namespace mixtura {

void writeTransformationCounts(const AssignmentTable& table, std::span<const TransformationCount> counts,
                               const OutputFile& file) {
  const TableColumns<TransformationCount> columns{
      {"sample", [&](auto& row) { return table.samples[row.sample]; }},
      {"transformation", [](auto& row) { return row.transformation->name; }},
      {"count", &TransformationCount::pairs},
      {"expected", &TransformationCount::expected, withDigits(6)},
      {"enrichment", [](auto& row) { return static_cast<double>(row.pairs) / row.expected; }, withDigits(4)},
      {"percent", &TransformationCount::percent, withDigits(6)},
      {"mass", [](auto& row) { return row.transformation->mass; }, kAsMass},
      {"matched_by", [](auto& row) { return row.by_formula ? "formula" : "mass"; }}};
  writeTable(columns, counts, file);
}

void writeTransformationEdges(const AssignmentTable& table, std::span<const SampleMolecules> samples,
                              std::span<const Transformation> transformations, const OutputFile& file) {
  struct Edge : SampleMolecules::Pair {
    std::size_t sample;
    const Transformation& step;
  };
  const auto node = [&](const SampleMolecules::Molecule& molecule) {
    return molecule.formula == kNoFormula ? fmt::format("{}", molecule.mass)
                                          : std::string(table.formula_names[molecule.formula]);
  };
  const TableColumns<Edge> columns{
      {"source", [&](auto& edge) { return node(edge.lighter); }},
      {"target", [&](auto& edge) { return node(edge.heavier); }},
      {"interaction", [](auto& edge) { return edge.step.name; }},
      {"sample", [&](auto& edge) { return table.samples[edge.sample]; }},
      {"source_mass", [](auto& edge) { return edge.lighter.mass; }, kAsMass},
      {"target_mass", [](auto& edge) { return edge.heavier.mass; }, kAsMass},
      {"error_mda", [](auto& edge) { return 1000 * (edge.heavier.mass - edge.lighter.mass - edge.step.mass); },
       withDecimals(4)}};
  writeRowsOfItems(columns, samples.size() * transformations.size(), file, [&](std::size_t item, const auto& add) {
    const std::size_t sample = item / transformations.size();
    const Transformation& step = transformations[item % transformations.size()];
    for (const SampleMolecules::Pair& pair : samples[sample].pairs(step)) add({pair, sample, step});
  });
}

}  // namespace mixtura
