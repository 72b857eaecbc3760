#pragma once

#include <mixtura/model/assignment_table.h>

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace mixtura {

struct BlankOptions {
  double prevalence = 0.5;                  ///< the least share of the blanks that must have a formula
  std::optional<double> rt_tolerance = 30;  ///< seconds; empty to ignore times
  double ratio = 0;  ///< a row stays if it is at least so many times as intense as in the blanks; 0: it never does
};

/// Tells the formulas that come from the background. It refers to the table.
class BlankFormulas {
 public:
  /// `is_blank` has a value for each sample.
  BlankFormulas(const AssignmentTable& table, const std::vector<bool>& is_blank, const BlankOptions& options);

  /// Whether enough blanks have the row's formula, at the row's time where both have one, and intensely enough.
  [[nodiscard]] bool contain(std::size_t row) const;

  [[nodiscard]] bool containAtAnyTime(std::size_t row) const;

 private:
  [[nodiscard]] bool prevalent(std::size_t row, double rt_tolerance) const;

  const AssignmentTable& table_;
  BlankOptions options_;
  std::span<const double> rt_;
  double blank_count_;
  std::vector<std::vector<std::uint32_t>> rows_of_formula_;  ///< of the blanks, sample by sample
};

}  // namespace mixtura
