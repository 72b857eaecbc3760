#include <mixtura/evaluation/replicates.h>
#include <mixtura/numeric/grouping.h>

namespace mixtura {

ReplicatedFormulas::ReplicatedFormulas(const AssignmentTable& table, const std::vector<bool>& kept,
                                       const std::vector<bool>& in_use,
                                       const std::map<std::string, std::string, std::less<>>& sets)
    : set_sizes_(table.samples.size()), counts_(table.size()) {
  std::map<std::string_view, std::uint32_t> first_members;  // a set has the number of its first sample
  for (std::uint32_t sample = 0; sample < table.samples.size(); ++sample) {
    const auto set = sets.find(table.samples[sample]);
    const bool is_alone = set == sets.end() || set->second.empty();
    set_of_sample_.push_back(is_alone ? sample : first_members.try_emplace(set->second, sample).first->second);
    if (in_use[sample]) ++set_sizes_[set_of_sample_.back()];
  }

  const Grouping by_formula(table.formula, table.formulas.size());
  std::vector<std::uint32_t> last_formula(table.samples.size(), kNoFormula);
  std::vector<std::uint32_t> found(table.samples.size());
  for (std::uint32_t formula = 0; formula < by_formula.size(); ++formula) {
    for (const std::uint32_t row : by_formula[formula]) {
      const std::uint32_t sample = table.sample[row];
      if (!kept[row] || last_formula[sample] == formula) continue;
      last_formula[sample] = formula;
      ++found[set_of_sample_[sample]];
    }
    for (const std::uint32_t row : by_formula[formula]) counts_[row] = found[set_of_sample_[table.sample[row]]];
    for (const std::uint32_t row : by_formula[formula]) found[set_of_sample_[table.sample[row]]] = 0;
  }
}

}  // namespace mixtura
