#pragma once

#include <mixtura/model/assignment_table.h>

#include <map>
#include <string>
#include <vector>

namespace mixtura {

/// Tells the formulas that enough replicates of a sample have.
class ReplicatedFormulas {
 public:
  /// `sets` names the set of each sample. Only the `kept` rows count, and only samples `in_use` belong to a set.
  ReplicatedFormulas(const AssignmentTable& table, const std::vector<bool>& kept, const std::vector<bool>& in_use,
                     const std::map<std::string, std::string, std::less<>>& sets);

  /// The samples in the set, this one included.
  [[nodiscard]] std::size_t setSize(std::size_t sample) const { return set_sizes_[set_of_sample_[sample]]; }

  /// The samples in the set that have the formula of a kept row.
  [[nodiscard]] std::size_t count(std::size_t row) const { return counts_[row]; }

 private:
  std::vector<std::uint32_t> set_of_sample_;
  std::vector<std::size_t> set_sizes_;
  std::vector<std::uint32_t> counts_;
};

}  // namespace mixtura
