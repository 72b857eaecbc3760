#include <mixtura/base/error.h>
#include <mixtura/base/parallel.h>
#include <mixtura/numeric/clustering.h>
#include <mixtura/study/comparison_summary.h>
#include <mixtura/study/group_comparison.h>
#include <mixtura/study/permanova.h>
#include <mixtura/study/quantities.h>
#include <mixtura/study/sample_selection.h>

#include <algorithm>
#include <map>

namespace mixtura {
namespace {

constexpr const char* kTooSmallToTest = "too small to test: it takes two groups of two samples or more";

/// The samples that can be compared. The report names the others.
std::vector<std::size_t> comparableSamples(std::span<const SampleSummary> summaries, const Design& design,
                                           const ComparisonOptions& options, Report& report) {
  if (options.group.empty() && options.correlate.empty()) {
    fail(Fault::MissingParameter, "Name a column of the sample table with -group or with -correlate.");
  }
  std::vector<std::size_t> chosen;
  std::vector<std::string> blanks, empty, without_group;
  for (std::size_t sample = 0; sample < design.samples.size(); ++sample) {
    if (design.is_blank[sample]) {
      blanks.push_back(design.samples[sample]);
    } else if (!(summaries[sample].intensity_sum > 0)) {
      empty.push_back(design.samples[sample]);
    } else if (!options.group.empty() && design.column(options.group).cells[sample].empty()) {
      without_group.push_back(design.samples[sample]);
    } else {
      chosen.push_back(sample);
    }
  }
  if (!blanks.empty()) report.note("Left out the blanks {}.", listNames(blanks));
  if (!empty.empty()) report.warn("Left out the samples {}, which have no signal to compare.", listNames(empty));
  if (!without_group.empty()) {
    report.warn("Left out the samples {}, which have no '{}'.", listNames(without_group), options.group);
  }
  return chosen;
}

bool canTest(const GroupedValues& groups) {
  return std::ranges::count_if(groups, [](const auto& group) { return group.size() >= 2; }) >= 2;
}

void describeGroups(const GroupedValues& values, int min_found, VariableComparison& result) {
  for (const std::vector<double>& group : values) {
    result.found.push_back(std::ranges::count_if(group, [](double value) { return value > 0; }));
    result.means.push_back(meanOf(group));
  }
  if (values.size() < 2) return;
  const auto [lowest, highest] = std::ranges::minmax(result.means);
  const auto top = static_cast<std::uint32_t>(std::ranges::find(result.means, highest) - result.means.begin());
  if (std::ranges::count(result.means, highest) == 1) result.highest_in = top;
  const bool is_alone = std::ranges::count(result.found, 0U) + 1 == std::ssize(values);
  if (is_alone && std::cmp_greater_equal(result.found[top], min_found)) result.unique_to = top;
  if (lowest > 0) {
    result.log2_fold_change = std::log2(values.size() == 2 ? result.means[1] / result.means[0] : highest / lowest);
  }
}

VariableComparison compareVariable(std::span<const double> values, const Groups& groups,
                                   std::span<const std::span<const double>> numbers, int min_found) {
  VariableComparison result{.correlations = std::vector<TestResult>(numbers.size())};
  GroupedValues grouped = splitByGroup(values, groups);
  describeGroups(grouped, min_found, result);
  if (std::ranges::count_if(values, [](double value) { return value > 0; }) < min_found) return result;
  for (std::size_t i = 0; i < numbers.size(); ++i) result.correlations[i] = rankCorrelation(values, numbers[i]);
  if (!canTest(grouped)) return result;
  result.presence = presenceTest(grouped);
  result.rank = rankTest(grouped);
  for (std::vector<double>& group : grouped) std::erase(group, 0.0);
  result.mean = meanTest(grouped);
  return result;
}

std::vector<VariableComparison> compareVariables(const SampleMatrix& matrix, const Groups& groups,
                                                 std::span<const std::span<const double>> numbers, int min_found) {
  constexpr std::size_t kBlock = 256;
  std::vector<VariableComparison> results(matrix.variableCount());
  parallelFor((results.size() + kBlock - 1) / kBlock, [&](std::size_t block) {
    for (std::size_t i = block * kBlock; i < std::min(results.size(), (block + 1) * kBlock); ++i) {
      std::vector<double> values(matrix.sampleCount());
      for (const auto& [sample, value] : matrix.variable(i)) values[sample] = value;
      results[i] = compareVariable(values, groups, numbers, min_found);
    }
  });
  const auto adjust = [&](auto test_of) {
    std::vector<TestResult*> family;
    family.reserve(results.size());
    for (VariableComparison& result : results) family.push_back(&std::invoke(test_of, result));
    adjustForMany(std::move(family));
  };
  for (const auto test : {&VariableComparison::presence, &VariableComparison::rank, &VariableComparison::mean}) {
    adjust(test);
  }
  for (std::size_t i = 0; i < numbers.size(); ++i) adjust([i](auto& row) -> auto& { return row.correlations[i]; });
  return results;
}

StudyTest permanovaRow(StudyTest row, const SymmetricMatrix& distances, const GroupMembers& members,
                       const ComparisonOptions& options) {
  if (std::ranges::count_if(members, [](const auto& group) { return group.size() >= 2; }) < 2) {
    row.note = kTooSmallToTest;
    return row;
  }
  row.result = permanova(distances, members, options.permutations, options.seed);
  if (std::isnan(row.result.p_value)) {
    row.note = "the samples do not differ";
  } else if (const double least = leastPermutationP(members); least > kSignificanceLevel) {
    row.note = fmt::format("too small for significance: with so few samples, p cannot fall below {:.2g}", least);
  }
  return row;
}

void testWholeSamples(const SampleMatrix& matrix, const Groups& groups, const ComparisonOptions& options,
                      std::vector<StudyTest>& tests) {
  const SymmetricMatrix distances = brayCurtis(matrix);
  GroupMembers members(groups.names.size());
  for (std::size_t sample = 0; sample < distances.size(); ++sample) members[groups.of_sample[sample]].push_back(sample);
  tests.push_back(permanovaRow({"permanova", options.group, options.group}, distances, members, options));

  StudyTest dispersion{"dispersion", options.group, options.group, dispersionTest(distances, members)};
  if (std::ranges::count_if(groups.sizes, [](std::size_t size) { return size >= 3; }) < 2) {
    dispersion.note = "too small to test: it takes two groups of three samples or more";
  } else if (std::isnan(dispersion.result.p_value)) {
    dispersion.note = "the distances do not vary within the groups";
  }
  tests.push_back(std::move(dispersion));

  if (members.size() <= 2) return;
  for (std::size_t a = 0; a < members.size(); ++a) {
    for (std::size_t b = a + 1; b < members.size(); ++b) {
      if (members[a].size() < 2 || members[b].size() < 2) continue;
      const StudyTest pair{"permanova_pair", fmt::format("{} vs {}", groups.names[a], groups.names[b]), options.group};
      tests.push_back(permanovaRow(pair, distances, {members[a], members[b]}, options));
    }
  }
}

void testQuantities(std::span<const SampleQuantity> quantities, const Groups& groups, const std::string& column,
                    std::vector<StudyTest>& tests) {
  for (const auto& [name, test] :
       {std::pair("rank", &rankTest), std::pair(groups.names.size() > 2 ? "anova" : "t", &meanTest)}) {
    for (const SampleQuantity& quantity : quantities) {
      const GroupedValues values = splitByGroup(quantity.values, groups);
      StudyTest row{name, quantity.name, column, canTest(values) ? test(values) : TestResult{}};
      if (std::isnan(row.result.p_value)) {
        row.note = canTest(values) ? "the values do not vary, or a group has none" : kTooSmallToTest;
      }
      tests.push_back(std::move(row));
    }
  }
}

void correlateQuantities(std::span<const SampleQuantity> quantities, std::span<const double> numbers,
                         const std::string& column, std::vector<StudyTest>& tests) {
  for (const SampleQuantity& quantity : quantities) {
    StudyTest row{"spearman", quantity.name, column, rankCorrelation(quantity.values, numbers)};
    if (std::isnan(row.result.p_value)) row.note = "it takes four samples or more, with values that vary";
    tests.push_back(std::move(row));
  }
}

/// The rows of one test and one column are a family.
void adjustStudyTests(std::vector<StudyTest>& tests) {
  std::map<std::pair<std::string, std::string>, std::vector<TestResult*>> families;
  for (StudyTest& row : tests) families[{row.test, row.column}].push_back(&row.result);
  for (auto& [key, family] : families) adjustForMany(std::move(family));
}

Comparison compareAbundances(Abundances abundances, std::span<const SampleQuantity> quantities, const Design& design,
                             const ComparisonOptions& options, Report& report) {
  Comparison result{.abundances = std::move(abundances)};
  std::vector<std::span<const double>> numbers;
  for (const std::string& name : options.correlate) {
    if (std::ranges::count(result.correlated, design.column(name).name) > 0) continue;
    result.correlated.push_back(design.column(name).name);
    numbers.push_back(design.numbers(name));
  }
  if (!options.group.empty()) {
    result.groups = groupsOf(design, options.group);
    testWholeSamples(result.abundances.matrix, result.groups, options, result.tests);
    testQuantities(quantities, result.groups, options.group, result.tests);
  }
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    correlateQuantities(quantities, numbers[i], result.correlated[i], result.tests);
  }
  adjustStudyTests(result.tests);
  result.variables = compareVariables(result.abundances.matrix, result.groups, numbers, options.min_found);
  summarizeComparison(result, report);
  return result;
}

}  // namespace

ColumnRequest columnsToCompare(const ComparisonOptions& options) {
  ColumnRequest request{.required = {"mz"}};
  requestNormalization(options.normalization, request);
  return request;
}

Comparison compareGroups(const AssignmentTable& table, const Design& design, const ComparisonOptions& options,
                         Report& report) {
  const std::vector<std::size_t> chosen = comparableSamples(summarizeSamples(table), design, options, report);
  std::optional<AssignmentTable> part;
  if (chosen.size() < table.samples.size()) part = tableOfSamples(table, chosen);
  const AssignmentTable& compared = part ? *part : table;
  const auto quantities = sampleQuantities(summarizeSamples(compared), compoundClassShares(compared, options.classes));
  return compareAbundances(formulaAbundances(compared, options.normalization), quantities, design.select(chosen),
                           options, report);
}

Comparison compareGroups(const FeatureTable& table, const Design& design, const ComparisonOptions& options,
                         Report& report) {
  const std::vector<std::size_t> chosen = comparableSamples(summarizeSamples(table), design, options, report);
  const FeatureTable compared = tableOfSamples(table, chosen);
  NormalizationOptions normalization = options.normalization;
  if (normalization.method == Normalization::AsInTable) normalization.method = Normalization::Sum;
  return compareAbundances(featureAbundances(compared, normalization), sampleQuantities(summarizeSamples(compared), {}),
                           design.select(chosen), options, report);
}

}  // namespace mixtura
