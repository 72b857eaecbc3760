#include <fmt/core.h>
#include <mixtura/io/results/statistics_tables.h>

#include <algorithm>

namespace mixtura {
namespace {

constexpr int kDigits = 10;

/// Whole numbers in full, and others rounded.
constexpr NumberFormat kFigure{[](RowBuffer& row, double value, int) -> RowBuffer& {
  return value == std::floor(value) ? row.number(value) : row.significant(value, kDigits);
}};

/// A plot needs two components, so the tables always have their columns. One that does not exist has no variance, so
/// all its values are 0. `name` has a place for the component's number.
void addComponentColumns(ResultTable& table, std::span<const PrincipalComponent> components,
                         fmt::format_string<std::size_t> name,
                         double (*value)(const PrincipalComponent&, std::size_t)) {
  for (std::size_t i = 0; i < std::max<std::size_t>(components.size(), 2); ++i) {
    const auto cell = [=](std::size_t row) { return i < components.size() ? value(components[i], row) : 0; };
    table.columns.emplace_back(fmt::format(name, i + 1), cell, withDigits(kDigits));
  }
}

template <class Row>
void writeLabelled(const TableColumns<std::size_t>& labels, const TableColumns<Row>& columns, std::span<const Row> rows,
                   const OutputFile& file) {
  TableWriter writer(file, namesOf(columns, namesOf(labels)));
  for (const Row& row : rows) formatCells(columns, row, formatCells(labels, row.profile, writer.row())).endRow();
  writer.close();
}

}  // namespace

ResultTable summaryTable(std::span<const SampleSummary> summaries) {
  const TableColumns<SampleSummary> columns{
      {"sample", &SampleSummary::sample},
      {"n_formulas", &SampleSummary::formulas},
      {"wa_mz", [](auto& s) { return s.averages.mz; }, kFigure},
      {"wa_dbe", [](auto& s) { return s.averages.dbe; }, kFigure},
      {"wa_oc", [](auto& s) { return s.averages.oc; }, kFigure},
      {"wa_hc", [](auto& s) { return s.averages.hc; }, kFigure},
      {"wa_nc", [](auto& s) { return s.averages.nc; }, kFigure},
      {"wa_sc", [](auto& s) { return s.averages.sc; }, kFigure},
      {"wa_c", [](auto& s) { return s.averages.c; }, kFigure},
      {"wa_h", [](auto& s) { return s.averages.h; }, kFigure},
      {"wa_n", [](auto& s) { return s.averages.n; }, kFigure},
      {"wa_o", [](auto& s) { return s.averages.o; }, kFigure},
      {"wa_p", [](auto& s) { return s.averages.p; }, kFigure},
      {"wa_s", [](auto& s) { return s.averages.s; }, kFigure},
      {"wa_mass", [](auto& s) { return s.averages.mass; }, kFigure},
      {"wa_dbe_o", [](auto& s) { return s.averages.dbe_o; }, kFigure},
      {"wa_nosc", [](auto& s) { return s.averages.nosc; }, kFigure},
      {"wa_delg0_cox", [](auto& s) { return s.averages.delg0_cox; }, kFigure},
      {"wa_ai", [](auto& s) { return s.averages.ai; }, kFigure},
      {"wa_ai_mod", [](auto& s) { return s.averages.ai_mod; }, kFigure},
      {"ideg", [](auto& s) { return s.degradation.value; }, kFigure},
      {"ideg_n", [](auto& s) { return s.degradation.found; }},
      {"iterr", [](auto& s) { return s.terrestrial.value; }, kFigure},
      {"iterr_n", [](auto& s) { return s.terrestrial.found; }},
      {"shannon", [](auto& s) { return s.diversity.shannon; }, kFigure},
      {"simpson", [](auto& s) { return s.diversity.simpson; }, kFigure},
      {"gini_simpson", [](auto& s) { return s.diversity.giniSimpson(); }, kFigure},
      {"pielou", [](auto& s) { return s.diversity.pielou; }, kFigure},
      {"n_peaks", &SampleSummary::peaks},
      {"n_rows", &SampleSummary::rows},
      {"intensity_sum", &SampleSummary::intensity_sum, kFigure},
      {"intensity_max", &SampleSummary::intensity_max, kFigure},
      {"intensity_median", &SampleSummary::intensity_median, kFigure},
      {"ppm_median", &SampleSummary::ppm_median, kFigure},
      {"ideg_warning", [](auto& s) { return s.degradation.doubt; }},
      {"iterr_warning", [](auto& s) { return s.terrestrial.doubt; }}};
  ResultTable table{.size = summaries.size()};
  for (const TableColumn<SampleSummary>& column : columns) {
    if (column.number) {
      table.columns.emplace_back(column.name, [=](auto i) { return column.number(summaries[i]); }, column.format);
    } else {
      table.columns.emplace_back(column.name, [=](auto i) { return column.text(summaries[i]); });
    }
  }
  return table;
}

void writeClasses(const TableColumns<std::size_t>& labels, std::span<const ProfileClass> rows, const OutputFile& file) {
  const TableColumns<ProfileClass> columns{
      {"level", [](auto& row) { return row.level == ClassLevel::HeteroatomClass ? "class" : "group"; }},
      {"class", &ProfileClass::name},
      {"n_formulas", [](auto& row) { return row.share.formulas; }},
      {"formula_percent", [](auto& row) { return row.share.formula_percent; }, withDigits(7)},
      {"intensity", [](auto& row) { return row.share.intensity; }},
      {"intensity_percent", [](auto& row) { return row.share.intensity_percent; }, withDigits(7)}};
  writeLabelled(labels, columns, rows, file);
}

void writeElements(const TableColumns<std::size_t>& labels, std::span<const ProfileElement> rows,
                   const OutputFile& file) {
  const TableColumns<ProfileElement> columns{
      {"element", [](auto& row) { return row.share.element; }},
      {"atom_percent", [](auto& row) { return row.share.atom_percent; }, withDigits(7)},
      {"mass_percent", [](auto& row) { return row.share.mass_percent; }, withDigits(7)}};
  writeLabelled(labels, columns, rows, file);
}

void writeMatrix(const Abundances& abundances, const OutputFile& file) {
  std::vector<std::string> header = {abundances.names.name()};
  header.insert(header.end(), abundances.samples.begin(), abundances.samples.end());
  std::string zeros;
  for (std::size_t sample = 0; sample < abundances.samples.size(); ++sample) zeros += "0\t";

  TableWriter writer(file, header);
  writer.rows(abundances.names.size(), [&](std::size_t variable, RowBuffer& row) {
    row.text(abundances.names[variable]);
    std::size_t next = 0;
    for (const auto& [sample, value] : abundances.matrix.variable(variable)) {
      row.cells(std::string_view(zeros).substr(0, 2 * (sample - next))).number(value);
      next = sample + 1;
    }
    row.cells(std::string_view(zeros).substr(2 * next)).endRow();
  });
  writer.close();
}

void writeDistances(std::span<const std::string> samples, const SymmetricMatrix& distances, const OutputFile& file) {
  const TableColumns<std::pair<std::size_t, std::size_t>> columns{
      {"sample_a", [&](auto pair) { return samples[pair.first]; }},
      {"sample_b", [&](auto pair) { return samples[pair.second]; }},
      {"bray_curtis", [&](auto pair) { return distances(pair.first, pair.second); }, withDecimals(kDigits)}};
  writeRowsOfItems(columns, samples.size(), file, [&](std::size_t a, const auto& add) {
    for (std::size_t b = a + 1; b < samples.size(); ++b) add({a, b});
  });
}

ResultTable treeTable(std::span<const std::string> samples, std::span<const TreeNode> nodes) {
  return {{{"node", [](auto i) { return i + 1; }},
           {"left", [=](auto i) { return nodes[i].children ? nodes[i].children->first + 1.0 : NAN; }},
           {"right", [=](auto i) { return nodes[i].children ? nodes[i].children->second + 1.0 : NAN; }},
           {"height", [=](auto i) { return nodes[i].height; }, withDecimals(kDigits)},
           {"position", [=](auto i) { return nodes[i].position; }, withDecimals(4)},
           {"n_samples", [=](auto i) { return nodes[i].leaves; }},
           {"sample", [=](auto i) { return nodes[i].children ? "" : samples[i]; }}},
          nodes.size()};
}

ResultTable nmdsTable(std::span<const std::string> samples, const NmdsMap& map) {
  return {{{"sample", [=](auto i) { return samples[i]; }},
           {"nmds1", [&map](auto i) { return map.points[i][0]; }, withDecimals(7)},
           {"nmds2", [&map](auto i) { return map.points[i][1]; }, withDecimals(7)},
           {"stress", [&map](auto) { return map.stress; }, withDecimals(7)},
           {"warning", [doubt = doubtAbout(map)](auto) { return doubt; }}},
          map.points.size()};
}

ResultTable scoreTable(std::span<const std::string> samples, std::span<const PrincipalComponent> components) {
  ResultTable table{{{"sample", [=](auto i) { return samples[i]; }}}, components.empty() ? 0 : samples.size()};
  addComponentColumns(table, components, "pc{}", [](auto& component, auto i) { return component.scores[i]; });
  addComponentColumns(table, components, "pc{}_percent",
                      [](auto& component, auto) { return 100 * component.variance_share; });
  return table;
}

ResultTable loadingTable(const Abundances& abundances, std::span<const PrincipalComponent> components) {
  const std::span<const Variable> variables = abundances.variables;
  ResultTable table{{{"variable", [&abundances](auto i) { return abundances.names[i]; }},
                     {"mz", [=](auto i) { return variables[i].mz; }, kAsMass},
                     {"rt", [=](auto i) { return variables[i].rt; }, kAsTime},
                     {"oc", [=](auto i) { return variables[i].oc; }, withDecimals(6)},
                     {"hc", [=](auto i) { return variables[i].hc; }, withDecimals(6)}},
                    components.empty() ? 0 : variables.size()};
  addComponentColumns(table, components, "loading{}", [](auto& component, auto i) { return component.loadings[i]; });
  return table;
}

}  // namespace mixtura
