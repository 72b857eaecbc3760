#include <mixtura/evaluation/blanks.h>

#include <algorithm>
#include <cmath>

namespace mixtura {

BlankFormulas::BlankFormulas(const AssignmentTable& table, const std::vector<bool>& is_blank,
                             const BlankOptions& options)
    : table_(table),
      options_(options),
      rt_(table.column("rt")),
      blank_count_(static_cast<double>(std::ranges::count(is_blank, true))),
      rows_of_formula_(table.formulas.size()) {
  for (std::uint32_t row = 0; row < table.size(); ++row) {
    if (is_blank[table.sample[row]] && table.isAssigned(row)) rows_of_formula_[table.formula[row]].push_back(row);
  }
  for (auto& rows : rows_of_formula_) std::ranges::sort(rows, {}, [&](auto row) { return table.sample[row]; });
}

bool BlankFormulas::contain(std::size_t row) const {
  return prevalent(row, options_.rt_tolerance.value_or(INFINITY));
}

bool BlankFormulas::containAtAnyTime(std::size_t row) const {
  return prevalent(row, INFINITY);
}

bool BlankFormulas::prevalent(std::size_t row, double rt_tolerance) const {
  if (!table_.isAssigned(row)) return false;
  // Each blank that has the formula stands for its best counterpart of the row: the same ion, and then the strongest.
  const auto likeness = [&](std::uint32_t other) {
    return std::pair(table_.ion[other] == table_.ion[row], table_.intensity[other]);
  };
  int blanks = 0;
  double intensity = 0;
  std::optional<std::uint32_t> counterpart;
  for (const std::uint32_t other : rows_of_formula_[table_.formula[row]]) {
    if (!rt_.empty() && std::abs(rt_[row] - rt_[other]) > rt_tolerance) continue;  // not for a missing time
    if (!counterpart || table_.sample[*counterpart] != table_.sample[other]) {
      ++blanks;
      if (counterpart) intensity += table_.intensity[*counterpart];
      counterpart = other;
    } else if (likeness(other) > likeness(*counterpart)) {
      counterpart = other;
    }
  }
  if (!counterpart || blanks / blank_count_ < options_.prevalence) return false;
  intensity += table_.intensity[*counterpart];
  return options_.ratio == 0 || table_.intensity[row] < options_.ratio * intensity / blanks;
}

}  // namespace mixtura
