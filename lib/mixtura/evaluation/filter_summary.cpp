#include <mixtura/base/name_list.h>
#include <mixtura/evaluation/filter_summary.h>

#include <algorithm>

namespace mixtura {
namespace {

void summarizeSteps(const AssignmentTable& table, const FilterResult& result, Report& report) {
  std::size_t left = table.size();
  for (std::size_t i = 0; i < result.steps.size(); ++i) {
    const FilterStep& step = result.steps[i];
    const double percent = 100 * result.removed_shares[i];
    report.note("Removed by {}: {}{}", step.name, step.removed,
                percent > 0 ? fmt::format(" ({:.1f}% of the intensity)", percent) : "");
    left -= step.removed;
    if (left == 0 && step.removed > 0) {
      report.warn("The filter {} removed the last {} rows, so the output has only its header.", step.name,
                  step.removed);
    }
  }
}

void summarizeBlanks(const AssignmentTable& table, const FilterOptions& options, const FilterResult& result,
                     Report& report) {
  if (result.blank_at_other_times > 0) {
    report.note("{} rows have a formula of the blanks at another time; -blank_rt_tolerance -1 removes them too.",
                result.blank_at_other_times);
  }
  if (options.blank.ratio > 0 && options.blanks.empty()) {
    report.warn(
        "-blank_ratio has no effect, because the data hold no blank. Name blanks with -blanks or in the sample table's "
        "column 'type'. A clean blank may be missing because none of its peaks got a formula.");
  }
  std::vector<std::string> emptied;
  double largest_share = 0;
  for (std::size_t sample = 0; sample < result.blank_shares.size(); ++sample) {
    if (!(result.blank_shares[sample] > 0.5)) continue;
    emptied.emplace_back(table.samples[sample]);
    largest_share = std::max(largest_share, result.blank_shares[sample]);
  }
  if (emptied.empty()) return;
  report.warn("The blanks' formulas took most of the signal, up to {:.0f}%, of the samples {}. {}", 100 * largest_share,
              listNames(emptied),
              options.blank.ratio > 0
                  ? "Check that the blanks are clean, and measured as the samples were."
                  : "A trace in a blank is enough for that: -blank_ratio 3 keeps what is three times as intense.");
}

}  // namespace

void summarizeFilter(const AssignmentTable& table, const FilterOptions& options, const FilterResult& result,
                     Report& report) {
  report.note("Read {} rows of {} samples and kept {}.", table.size(), table.samples.size(), result.kept_count);
  if (!result.normalizer.warning.empty()) report.warn("{}", result.normalizer.warning);
  summarizeSteps(table, result, report);
  summarizeBlanks(table, options, result, report);
  if (!result.short_of_replicates.empty()) {
    report.warn("The samples {} have fewer than {} replicates, so their formulas had to be in all that there are.",
                listNames(result.short_of_replicates), options.min_replicates);
  }
}

}  // namespace mixtura
