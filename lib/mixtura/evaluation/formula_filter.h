// The filters of Leefmann et al. 2019 (UltraMassExplorer), followed by normalisation and its threshold.
#pragma once

#include <mixtura/evaluation/blanks.h>
#include <mixtura/evaluation/normalization.h>
#include <mixtura/model/assignment_table.h>
#include <mixtura/model/column_range.h>

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace mixtura {

/// An empty list filters nothing.
struct FilterOptions {
  std::vector<std::string> samples;
  std::vector<std::string> excluded_samples;
  std::vector<std::string> blanks;
  BlankOptions blank;
  std::vector<std::string> ions;
  std::vector<std::string> classes;  ///< heteroatom classes (`N1O4`, `HC`) or element groups (`CHNO`)
  std::vector<std::string> excluded_classes;
  std::vector<ColumnRange> ranges;
  bool verify_13c = false;
  bool verify_34s = false;
  bool verify_15n = false;
  bool remove_surfactants = false;
  std::optional<std::vector<std::string>> shown_formulas;  ///< in Hill order
  std::vector<std::string> excluded_formulas;
  NormalizationOptions normalization;
  std::map<std::string, std::string, std::less<>> replicate_sets;  ///< by sample; a sample without a set stands alone
  int min_replicates = 2;  ///< the samples of a set that must have a formula, or all of a smaller set
};

/// What filterAssignments needs of a table.
ColumnRequest columnsToFilter(const FilterOptions& options);

struct FilterStep {
  std::string name;
  std::size_t removed = 0;
};

/// Assigned rows by peak (n_assignments) and by formula (n_occurrence).
struct RowCounts {
  std::vector<std::uint32_t> of_peak;
  std::vector<std::uint32_t> of_formula;

  [[nodiscard]] std::uint32_t assignments(const AssignmentTable& table, std::size_t row) const {
    return of_peak[table.peak[row]];
  }
  [[nodiscard]] std::uint32_t occurrences(const AssignmentTable& table, std::size_t row) const {
    return table.isAssigned(row) ? of_formula[table.formula[row]] : 0;
  }
};

RowCounts countRows(const AssignmentTable& table, const std::vector<bool>& kept);

struct FilterResult {
  std::vector<bool> kept;
  std::size_t kept_count = 0;
  std::vector<FilterStep> steps;  ///< in order; a row counts for the first step that removes it
  Normalizer normalizer;
  RowCounts counts;                      ///< of the kept rows
  std::size_t blank_at_other_times = 0;  ///< rows that the blank step left only because of their time
  std::vector<double> removed_shares;    ///< for each step, the share of the input's intensity that it removed
  std::vector<double> blank_shares;  ///< for each sample, the share of its intensity that the blank step took, or NaN
  std::vector<std::string> short_of_replicates;  ///< samples whose set is smaller than `min_replicates`
};

/// First the tests of single rows; then the replicates; then the ranges on n_assignments and n_occurrence, counted
/// among what is left; then normalisation and the ranges on rel_intensity. An unknown sample, ion or class is an Error
/// (IllegalParameter).
FilterResult filterAssignments(const AssignmentTable& table, const FilterOptions& options);

}  // namespace mixtura
