#include <mixtura/io/studies/comparison_tables.h>

#include <algorithm>

namespace mixtura {
namespace {

constexpr NumberFormat kAsStatistic = withDigits(7);

std::string groupName(const Groups& groups, std::uint32_t group) {
  return group == kNoGroup ? "" : groups.names[group];
}

void addTestColumns(const std::string& prefix, std::span<const VariableComparison> rows,
                    TestResult VariableComparison::* test, TableColumns<std::size_t>& columns) {
  for (const auto& [name, value] : {std::pair("_statistic", &TestResult::statistic),
                                    {"_p_value", &TestResult::p_value},
                                    {"_q_value", &TestResult::q_value},
                                    {"_effect", &TestResult::effect}}) {
    columns.emplace_back(prefix + name, [=, member = value](auto i) { return rows[i].*test.*member; }, kAsStatistic);
  }
}

}  // namespace

ResultTable variableTable(const Comparison& comparison) {
  const Abundances& abundances = comparison.abundances;
  const Groups& groups = comparison.groups;
  const std::span<const Variable> variables = abundances.variables;
  const std::span<const VariableComparison> rows = comparison.variables;
  TableColumns<std::size_t> columns{
      {abundances.names.name(), [&abundances](auto i) { return abundances.names[i]; }},
      {"mz", [=](auto i) { return variables[i].mz; }, kAsMass},
      {"rt", [=](auto i) { return variables[i].rt; }, kAsTime},
      {"oc", [=](auto i) { return variables[i].oc; }, withDecimals(6)},
      {"hc", [=](auto i) { return variables[i].hc; }, withDecimals(6)},
      {"n_samples", [&abundances](auto i) { return abundances.matrix.variable(i).size(); }},
      {"unique_to", [rows, &groups](auto i) { return groupName(groups, rows[i].unique_to); }},
      {"highest_in", [rows, &groups](auto i) { return groupName(groups, rows[i].highest_in); }},
      {"log2_fold_change", [=](auto i) { return rows[i].log2_fold_change; }, kAsStatistic}};
  addTestColumns("g", rows, &VariableComparison::presence, columns);
  addTestColumns("rank", rows, &VariableComparison::rank, columns);
  addTestColumns("t", rows, &VariableComparison::mean, columns);
  for (std::size_t group = 0; group < groups.names.size(); ++group) {
    columns.emplace_back("found_in_" + groups.names[group], [=](auto i) { return rows[i].found[group]; });
    columns.emplace_back("mean_" + groups.names[group], [=](auto i) { return rows[i].means[group]; }, kAsStatistic);
  }
  for (std::size_t column = 0; column < comparison.correlated.size(); ++column) {
    for (const auto& [prefix, value] : {std::pair("rho_", &TestResult::statistic),
                                        {"p_value_", &TestResult::p_value},
                                        {"q_value_", &TestResult::q_value}}) {
      const auto cell = [=, member = value](auto i) { return rows[i].correlations[column].*member; };
      columns.emplace_back(prefix + comparison.correlated[column], cell, kAsStatistic);
    }
  }
  return {std::move(columns), rows.size()};
}

ResultTable testTable(const Comparison& comparison) {
  const std::span<const StudyTest> rows = comparison.tests;
  return {{{"test", [=](auto i) { return rows[i].test; }},
           {"variable", [=](auto i) { return rows[i].variable; }},
           {"statistic", [=](auto i) { return rows[i].result.statistic; }, kAsStatistic},
           {"r2", [=](auto i) { return rows[i].result.r2; }, kAsStatistic},
           {"p_value", [=](auto i) { return rows[i].result.p_value; }, kAsStatistic},
           {"q_value", [=](auto i) { return rows[i].result.q_value; }, kAsStatistic},
           {"effect", [=](auto i) { return rows[i].result.effect; }, kAsStatistic},
           {"column", [=](auto i) { return rows[i].column; }},
           {"n_samples", [=](auto i) { return rows[i].result.samples; }},
           {"note", [=](auto i) { return rows[i].note; }}},
          rows.size()};
}

}  // namespace mixtura
