#include <mixtura/base/text.h>
#include <mixtura/study/comparison_summary.h>

#include <algorithm>
#include <functional>

namespace mixtura {
namespace {

/// The chi-squared distribution describes G poorly in smaller groups: a formula in 3 of 3 and 0 of 3 samples gets
/// p = 0.004, where the exact value is 0.1.
constexpr std::size_t kLeastSamplesForGTest = 5;

template <class TestOf>
void noteDiscoveries(const Comparison& comparison, std::string_view name, TestOf test_of, Report& report) {
  std::size_t tested = 0, significant = 0;
  for (const VariableComparison& variable : comparison.variables) {
    const double q = std::invoke(test_of, variable).q_value;
    tested += std::isnan(q) ? 0 : 1;
    significant += q <= kSignificanceLevel ? 1 : 0;
  }
  report.note("{}: {} of {} tested {}s have q <= {}.", name, significant, tested, comparison.abundances.names.name(),
              kSignificanceLevel);
}

void summarizeGroups(const Comparison& comparison, Report& report) {
  const Groups& groups = comparison.groups;
  std::vector<std::string> single;
  for (std::uint32_t group = 0; group < groups.names.size(); ++group) {
    report.note("Group '{}': {} samples, {} {}s unique to it.", groups.names[group], groups.sizes[group],
                std::ranges::count(comparison.variables, group, &VariableComparison::unique_to),
                comparison.abundances.names.name());
    if (groups.sizes[group] == 1) single.push_back(groups.names[group]);
  }
  if (!single.empty()) report.warn("The groups {} are too small: they have one sample each.", listNames(single));
}

void summarizeGroupTests(const Comparison& comparison, const StudyTest& location, const StudyTest& spread,
                         Report& report) {
  if (!location.note.empty()) report.warn("The groups of '{}': {}.", location.column, location.note);
  if (std::isnan(location.result.p_value)) return;
  report.note("PERMANOVA: F = {:.4f}, R2 = {:.4f}, p = {:.3g}", location.result.statistic, location.result.r2,
              location.result.p_value);
  if (spread.note.empty()) {
    report.note("Dispersion: F = {:.4f}, p = {:.3g}", spread.result.statistic, spread.result.p_value);
  } else {
    report.note("Dispersion: {}.", spread.note);
  }
  if (location.result.p_value <= kSignificanceLevel && spread.result.p_value <= kSignificanceLevel) {
    report.warn("The groups differ in their spread, which alone can make a PERMANOVA significant.");
  }
  noteDiscoveries(comparison, "G-test on presence", &VariableComparison::presence, report);
  noteDiscoveries(comparison, "Rank test on intensity", &VariableComparison::rank, report);
  noteDiscoveries(comparison, "Test of mean intensity", &VariableComparison::mean, report);
  if (std::ranges::min(comparison.groups.sizes) < kLeastSamplesForGTest) {
    report.warn("A group has fewer than {} samples, so the G-test's p values come out too low. Prefer the rank test.",
                kLeastSamplesForGTest);
  }
}

}  // namespace

void summarizeComparison(const Comparison& comparison, Report& report) {
  const Abundances& abundances = comparison.abundances;
  report.note("Compared {} samples on {} {}s, normalised by {}.", abundances.samples.size(), abundances.names.size(),
              abundances.names.name(), abundances.normalization.empty() ? "the input" : abundances.normalization);
  if (!abundances.warning.empty()) report.warn("{}", abundances.warning);
  summarizeGroups(comparison, report);
  const auto location = std::ranges::find(comparison.tests, "permanova", &StudyTest::test);
  const auto spread = std::ranges::find(comparison.tests, "dispersion", &StudyTest::test);
  if (location != comparison.tests.end()) summarizeGroupTests(comparison, *location, *spread, report);
  for (std::size_t i = 0; i < comparison.correlated.size(); ++i) {
    const auto test_of = [i](const VariableComparison& variable) { return variable.correlations[i]; };
    if (std::ranges::all_of(comparison.variables, [&](auto& row) { return std::isnan(test_of(row).p_value); })) {
      report.warn("Nothing could be correlated with '{}': it takes four samples or more, with values that vary.",
                  comparison.correlated[i]);
    } else {
      noteDiscoveries(comparison, fmt::format("Correlation with '{}'", comparison.correlated[i]), test_of, report);
    }
  }
}

}  // namespace mixtura
