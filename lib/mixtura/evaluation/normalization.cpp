#include <mixtura/base/error.h>
#include <mixtura/evaluation/normalization.h>
#include <mixtura/evaluation/stored_scale.h>
#include <mixtura/numeric/grouping.h>

#include <algorithm>
#include <cmath>
#include <functional>

namespace mixtura {
namespace {

/// For each formula, whether every sample with an assigned row has it.
std::vector<bool> findUbiquitous(const AssignmentTable& table, const std::vector<bool>& kept,
                                 const Grouping& by_sample) {
  std::vector<std::size_t> streak(table.formulas.size());  // samples in a row, from the first, that have the formula
  std::size_t samples = 0;
  for (std::size_t sample = 0; sample < by_sample.size(); ++sample) {
    bool has_rows = false;
    for (const std::uint32_t row : by_sample[sample]) {
      if (!kept[row] || !table.isAssigned(row)) continue;
      has_rows = true;
      if (streak[table.formula[row]] == samples) ++streak[table.formula[row]];
    }
    if (has_rows) ++samples;
  }
  if (samples > 0 && std::ranges::max(streak) < samples) {
    fail(Fault::Incompatible,
         "No formula occurs in all {} samples, so sum_ubiq has no reference. Leave out blanks and poor samples, or "
         "choose another -normalization.",
         samples);
  }
  std::vector<bool> ubiquitous(streak.size());
  for (std::size_t formula = 0; formula < streak.size(); ++formula) ubiquitous[formula] = streak[formula] == samples;
  return ubiquitous;
}

double sumOfLargest(std::vector<double>& values, std::size_t count) {
  if (count < values.size()) {
    std::ranges::partial_sort(values, values.begin() + static_cast<std::ptrdiff_t>(count), std::greater());
    values.resize(count);
  }
  return std::accumulate(values.begin(), values.end(), 0.0);
}

}  // namespace

double Normalizer::relativeIntensity(const AssignmentTable& table, std::size_t row) const {
  if (!stored.empty()) return stored[row];
  if (references.empty()) return table.intensity[row];
  const double reference = references[table.sample[row]];
  if (reference == table.intensity[row] && reference > 0) return 100;  // the division could miss it by a last digit
  return reference > 0 ? table.intensity[row] * 100 / reference : NAN;
}

void requestNormalization(const NormalizationOptions& options, ColumnRequest& request) {
  if (options.method != Normalization::AsInTable) return;
  request.optional.emplace_back("rel_intensity");
  request.facts.emplace_back(kNormalizationColumn);
}

Normalizer makeNormalizer(const AssignmentTable& table, const std::vector<bool>& kept,
                          const NormalizationOptions& options) {
  if (options.method == Normalization::AsInTable) {
    StoredScale scale = storedScale(table);
    Normalizer normalizer = scale.is_common ? Normalizer{.stored = table.column("rel_intensity"), .name = scale.name}
                                            : makeNormalizer(table, kept, {Normalization::BasePeak});
    normalizer.warning = std::move(scale.warning);
    return normalizer;
  }
  Normalizer normalizer{
      .name = std::ranges::find(kNormalizationNames, options.method, [](auto entry) { return entry.second; })->first};
  if (options.method == Normalization::None) return normalizer;
  const Grouping by_sample(table.sample, table.samples.size());
  const std::vector<bool> counted = options.method == Normalization::SumOfUbiquitous
                                        ? findUbiquitous(table, kept, by_sample)
                                        : std::vector(table.formulas.size(), true);
  const std::size_t count = options.method == Normalization::BasePeak       ? 1
                            : options.method == Normalization::SumOfLargest ? options.largest_count
                                                                            : table.size();
  if (options.method == Normalization::SumOfLargest) normalizer.name += fmt::format(":{}", count);
  if (options.method == Normalization::SumOfUbiquitous) {
    normalizer.name += fmt::format(":{}", std::ranges::count(counted, true));
  }
  std::vector<double> intensities;
  for (std::size_t sample = 0; sample < by_sample.size(); ++sample) {
    intensities.clear();
    for (const std::uint32_t row : by_sample[sample]) {
      if (kept[row] && table.isAssigned(row) && counted[table.formula[row]])
        intensities.push_back(table.intensity[row]);
    }
    normalizer.references.push_back(sumOfLargest(intensities, count));
  }
  return normalizer;
}

}  // namespace mixtura
