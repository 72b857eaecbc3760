#include <mixtura/base/error.h>
#include <mixtura/base/text.h>
#include <mixtura/chem/descriptors.h>
#include <mixtura/chem/ion.h>
#include <mixtura/evaluation/formula_filter.h>
#include <mixtura/evaluation/known_formulas.h>
#include <mixtura/evaluation/replicates.h>

#include <algorithm>
#include <numeric>
#include <set>

namespace mixtura {
namespace {

struct IsotopeCheck {
  bool FilterOptions::* wanted;
  const char* name;
  const char* column;
  const char* element;
};

constexpr IsotopeCheck kIsotopeChecks[] = {{&FilterOptions::verify_13c, "verify_13c", "int13c", "C"},
                                           {&FilterOptions::verify_34s, "verify_34s", "int34s", "S"},
                                           {&FilterOptions::verify_15n, "verify_15n", "int15n", "N"}};

bool isComputedHere(const ColumnRange& range) {
  return range.column == "n_assignments" || range.column == "n_occurrence" || range.column == "rel_intensity";
}

/// The rows that are left, and the steps that removed the others.
class Sieve {
 public:
  explicit Sieve(const AssignmentTable& table)
      : result{.kept = std::vector(table.size(), true), .kept_count = table.size()},
        table_(table),
        total_intensity_(std::accumulate(table.intensity.begin(), table.intensity.end(), 0.0)) {}

  template <class Test>
  void keep(std::string name, const Test& passes) {
    FilterStep step{std::move(name)};
    double intensity = 0;
    for (std::size_t row = 0; row < result.kept.size(); ++row) {
      if (!result.kept[row] || passes(row)) continue;
      result.kept[row] = false;
      ++step.removed;
      intensity += table_.intensity[row];
    }
    result.kept_count -= step.removed;
    result.steps.push_back(std::move(step));
    result.removed_shares.push_back(intensity / total_intensity_);
  }

  /// For each sample, the intensity of its rows that are left and have a formula.
  [[nodiscard]] std::vector<double> assignedSignal() const {
    std::vector<double> sums(table_.samples.size());
    for (std::size_t row = 0; row < table_.size(); ++row) {
      if (result.kept[row] && table_.isAssigned(row)) sums[table_.sample[row]] += table_.intensity[row];
    }
    return sums;
  }

  FilterResult result;

 private:
  const AssignmentTable& table_;
  double total_intensity_;
};

std::vector<bool> markSamples(const AssignmentTable& table, const std::vector<std::string>& names) {
  std::vector<bool> marked(table.samples.size());
  if (table.size() == 0) return marked;
  for (const std::string& name : names) {
    const auto sample = table.samples.find(name);
    if (!sample) {
      std::vector<std::string> known;
      known.reserve(table.samples.size());
      for (std::size_t i = 0; i < table.samples.size(); ++i) known.push_back(fmt::format("'{}'", table.samples[i]));
      fail(Fault::IllegalParameter,
           "There is no sample '{}'. The samples are {}. A clean blank can be missing because none of its formulas "
           "passed FormulaAssigner's -max_q: assign with -max_q 1, and filter with -ranges q_value=0:0.05.",
           name, join(known, ", "));
    }
    marked[*sample] = true;
  }
  return marked;
}

std::vector<bool> markIons(const AssignmentTable& table, const std::vector<std::string>& names) {
  std::vector<bool> marked(table.ions.size());
  for (const std::string& name : names) {
    if (const auto ion = table.ions.find(Ion::parse(name).name)) marked[*ion] = true;
  }
  return marked;
}

/// As heteroatomClass or elementGroup would spell it: `NO4` becomes `N1O4`, and `CHON` becomes `CHNO`.
std::string standardClassName(const std::string& name) {
  if (name == "HC") return name;
  const auto atoms = Formula::tryParse(name);
  if (atoms && atoms->count("C") == 0 && atoms->count("H") == 0) return heteroatomClass(*atoms);
  if (atoms && name.find_first_of("0123456789") == std::string::npos) return elementGroup(*atoms);
  fail(Fault::IllegalParameter,
       "'{}' is not a class of known elements. Write a heteroatom class such as O4, N1O4 or HC, or an element group "
       "such as CHO or CHNOS.",
       name);
}

std::vector<bool> markClasses(const AssignmentTable& table, const std::vector<std::string>& names) {
  std::set<std::string> wanted;
  for (const std::string& name : names) wanted.insert(standardClassName(name));
  std::vector<bool> marked;
  marked.reserve(table.formulas.size());
  for (const Formula& formula : table.formulas) {
    marked.push_back(wanted.contains(heteroatomClass(formula)) || wanted.contains(elementGroup(formula)));
  }
  return marked;
}

std::vector<bool> markFormulas(const AssignmentTable& table, const std::vector<std::string>& names) {
  std::vector<bool> marked(table.formulas.size());
  for (const std::string& name : names) {
    if (const auto formula = table.formula_names.find(name)) marked[*formula] = true;
  }
  return marked;
}

/// A test for rows whose key is marked. An unassigned row has no key.
auto among(const std::vector<std::uint32_t>& keys, std::vector<bool> marked) {
  return [&keys, marked = std::move(marked)](std::size_t row) { return keys[row] != kNoFormula && marked[keys[row]]; };
}

auto notAmong(const std::vector<std::uint32_t>& keys, std::vector<bool> marked) {
  return std::not_fn(among(keys, std::move(marked)));
}

void selectSamples(const AssignmentTable& table, const FilterOptions& options, Sieve& sieve) {
  if (!options.samples.empty()) sieve.keep("samples", among(table.sample, markSamples(table, options.samples)));
  if (!options.excluded_samples.empty()) {
    sieve.keep("exclude_samples", notAmong(table.sample, markSamples(table, options.excluded_samples)));
  }
  if (options.blanks.empty()) return;
  const std::vector<bool> is_blank = markSamples(table, options.blanks);
  sieve.keep("blanks (their own rows)", notAmong(table.sample, is_blank));
  const BlankFormulas blanks(table, is_blank, options.blank);
  const std::vector<double> before = sieve.assignedSignal();
  sieve.keep("blanks (their formulas)", [&](std::size_t row) {
    if (blanks.contain(row)) return false;
    if (blanks.containAtAnyTime(row)) ++sieve.result.blank_at_other_times;
    return true;
  });
  const std::vector<double> after = sieve.assignedSignal();
  for (std::size_t i = 0; i < after.size(); ++i) sieve.result.blank_shares.push_back(1 - after[i] / before[i]);
}

/// A sample that the other filters emptied is still a replicate, in which nothing was found.
void selectReplicated(const AssignmentTable& table, const FilterOptions& options, Sieve& sieve) {
  if (options.replicate_sets.empty()) return;
  std::vector<bool> in_use;
  for (std::size_t sample = 0; sample < table.samples.size(); ++sample) {
    const auto listed = [&](const auto& names) { return std::ranges::count(names, table.samples[sample]) > 0; };
    in_use.push_back((options.samples.empty() || listed(options.samples)) && !listed(options.excluded_samples) &&
                     !listed(options.blanks));
  }
  const ReplicatedFormulas replicated(table, sieve.result.kept, in_use, options.replicate_sets);
  const auto least = static_cast<std::size_t>(options.min_replicates);
  for (std::size_t sample = 0; sample < in_use.size(); ++sample) {
    if (in_use[sample] && replicated.setSize(sample) < least) {
      sieve.result.short_of_replicates.emplace_back(table.samples[sample]);
    }
  }
  sieve.keep("replicates", [&](std::size_t row) {
    return table.isAssigned(row) && replicated.count(row) >= std::min(least, replicated.setSize(table.sample[row]));
  });
}

void selectIonsAndClasses(const AssignmentTable& table, const FilterOptions& options, Sieve& sieve) {
  if (!options.ions.empty()) sieve.keep("ions", among(table.ion, markIons(table, options.ions)));
  if (!options.classes.empty()) sieve.keep("classes", among(table.formula, markClasses(table, options.classes)));
  if (!options.excluded_classes.empty()) {
    sieve.keep("exclude_classes", notAmong(table.formula, markClasses(table, options.excluded_classes)));
  }
}

void selectByColumns(const AssignmentTable& table, const FilterOptions& options, Sieve& sieve) {
  for (const ColumnRange& range : options.ranges) {
    if (isComputedHere(range)) continue;
    const std::vector<bool>& within = table.within.at(range.toString());
    sieve.keep(range.toString(), [&](std::size_t row) { return within[row]; });
  }
  for (const IsotopeCheck& check : kIsotopeChecks) {
    if (!(options.*check.wanted)) continue;
    const std::span<const double> isotopologue = table.column(check.column);
    sieve.keep(check.name, [&](std::size_t row) {
      return table.isAssigned(row) &&
             (isotopologue[row] > 0 || table.formulas[table.formula[row]].count(check.element) == 0);
    });
  }
}

void selectKnownFormulas(const AssignmentTable& table, const FilterOptions& options, Sieve& sieve) {
  if (options.remove_surfactants) {
    sieve.keep("remove_surfactants", notAmong(table.formula, markFormulas(table, knownFormulas("surfactants"))));
  }
  if (!options.excluded_formulas.empty()) {
    sieve.keep("in_exclude", notAmong(table.formula, markFormulas(table, options.excluded_formulas)));
  }
  if (options.shown_formulas)
    sieve.keep("show_only", among(table.formula, markFormulas(table, *options.shown_formulas)));
}

template <class Value>
void applyRanges(const FilterOptions& options, std::string_view column, Sieve& sieve, Value value) {
  for (const ColumnRange& range : options.ranges) {
    if (range.column == column)
      sieve.keep(range.toString(), [&](std::size_t row) { return range.contains(value(row)); });
  }
}

}  // namespace

RowCounts countRows(const AssignmentTable& table, const std::vector<bool>& kept) {
  RowCounts counts{std::vector<std::uint32_t>(table.peak_ids.size()),
                   std::vector<std::uint32_t>(table.formulas.size())};
  for (std::size_t row = 0; row < table.size(); ++row) {
    if (!kept[row] || !table.isAssigned(row)) continue;
    ++counts.of_peak[table.peak[row]];
    ++counts.of_formula[table.formula[row]];
  }
  return counts;
}

ColumnRequest columnsToFilter(const FilterOptions& options) {
  ColumnRequest request;
  for (const ColumnRange& range : options.ranges) {
    if (!isComputedHere(range)) request.ranges.push_back(range);
  }
  for (const IsotopeCheck& check : kIsotopeChecks) {
    if (options.*check.wanted) request.required.emplace_back(check.column);
  }
  request.optional.emplace_back("rt");  // a sample table can name blanks once the samples are known
  requestNormalization(options.normalization, request);
  return request;
}

FilterResult filterAssignments(const AssignmentTable& table, const FilterOptions& options) {
  Sieve sieve(table);
  FilterResult& result = sieve.result;
  selectSamples(table, options, sieve);
  selectIonsAndClasses(table, options, sieve);
  selectByColumns(table, options, sieve);
  selectKnownFormulas(table, options, sieve);
  selectReplicated(table, options, sieve);

  result.counts = countRows(table, result.kept);
  const std::size_t counted = result.kept_count;
  applyRanges(options, "n_assignments", sieve, [&](std::size_t row) { return result.counts.assignments(table, row); });
  applyRanges(options, "n_occurrence", sieve, [&](std::size_t row) { return result.counts.occurrences(table, row); });

  result.normalizer = makeNormalizer(table, result.kept, options.normalization);
  applyRanges(options, "rel_intensity", sieve,
              [&](std::size_t row) { return result.normalizer.relativeIntensity(table, row); });
  if (result.kept_count < counted) result.counts = countRows(table, result.kept);
  return std::move(result);
}

}  // namespace mixtura
