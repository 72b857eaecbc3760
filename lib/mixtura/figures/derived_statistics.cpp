// The tables of MixtureStatistics, with its default settings, for those who give only assignments.
#include <mixtura/figures/assignments.h>
#include <mixtura/figures/derived.h>
#include <mixtura/figures/marks.h>
#include <mixtura/figures/study.h>
#include <mixtura/io/results/statistics_tables.h>

#include <algorithm>
#include <cmath>

namespace mixtura::figures {

void addTable(Dataset& dataset, const char* kind, const ResultTable& result) {
  Table& table = dataset.tables.emplace_back(Table{kind, result.size, {}, true});
  for (const TableColumn<std::size_t>& column : result.columns) {
    ColumnBuilder builder(column.name, column.text != nullptr);
    for (std::size_t row = 0; row < result.size; ++row) builder.addCell(column, row);
    table.columns.push_back(builder.finish());
  }
  for (const char* name : {"source", "sample"}) {
    if (!table.find(name)) table.derive({name, std::vector<double>(table.size), {"assignments"}, true});
  }
  joinDesign(table, dataset);
}

Rows measuredRows(const Table& assignments, const Conditions& where) {
  const std::vector<double>& formula = assignments.at("formula").values;
  const std::vector<double>& intensity = assignments.at("rel_intensity").values;
  Rows rows = assignments.allRows();
  std::erase_if(rows, [&](std::uint32_t row) { return std::isnan(formula[row]) || !(intensity[row] > 0); });
  keepMatching(rows, assignments, where);
  return rows;
}

bool needsStatistics(const std::string& name, const Catalogue& catalogue) {
  return std::ranges::any_of(catalogue.figures, [&](const Figure& figure) {
    return (name == "all" || name == figure.name) && catalogue.kind(figure.table).whole;
  });
}

void deriveStatistics(Dataset& dataset, const Conditions& where) {
  const Table* assignments = dataset.find("assignments");
  if (assignments == nullptr) return;
  const Rows rows = measuredRows(*assignments, where);
  const Abundances abundances = formulaAbundances(assignmentTableOf(*assignments, rows), std::nullopt);
  const std::vector<std::string>& samples = abundances.samples;
  if (samples.size() < 2) return;
  const SymmetricMatrix distances = brayCurtis(abundances.matrix);
  if (!dataset.find("tree")) addTable(dataset, "tree", treeTable(samples, clusterByGroupAverage(distances)));
  if (samples.size() < 3) return;
  if (!dataset.find("nmds")) addTable(dataset, "nmds", nmdsTable(samples, nmds(distances)));
  if (dataset.find("pca") || dataset.find("loadings")) return;
  const std::vector<PrincipalComponent> components = principalComponents(abundances.matrix, {.components = 2});
  if (components.size() < 2) return;
  addTable(dataset, "pca", scoreTable(samples, components));
  addTable(dataset, "loadings", loadingTable(abundances, components));
  dataset.find("loadings")->find("variable")->name = "formula";
}

}  // namespace mixtura::figures
