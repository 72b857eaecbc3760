#include <fmt/core.h>
#include <mixtura/evaluation/normalization.h>
#include <mixtura/evaluation/stored_scale.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace mixtura {
namespace {

/// Allows for values that a spreadsheet has rounded to five digits.
bool agrees(double value, double expected) {
  return std::abs(value - expected) <= 1e-4 * expected;
}

struct SampleScale {
  std::string_view sample;
  std::uint32_t file = 0;
  bool is_stated = false;
  bool has_values = true;
  std::set<std::string_view> names;  ///< the one that is stated, or else those that the values fit

  [[nodiscard]] std::string describe() const {
    if (!has_values) return fmt::format("'{}' not at all", sample);
    return fmt::format("'{}' by {}", sample, names.empty() ? "a method that its table does not state" : *names.begin());
  }
};

/// Of the samples that have an assigned signal.
std::vector<SampleScale> scalesOfSamples(const AssignmentTable& table, std::span<const double> relative) {
  struct Totals {
    double sum = 0, largest = 0;
    bool has_rows = false, is_unchanged = true;
  };
  std::vector<Totals> totals(table.samples.size());
  for (std::size_t row = 0; row < table.size(); ++row) {
    if (!table.isAssigned(row) || !(table.intensity[row] > 0)) continue;
    Totals& own = totals[table.sample[row]];
    own = {own.sum + relative[row], std::max(own.largest, relative[row]), true,
           own.is_unchanged && agrees(relative[row], table.intensity[row])};
  }
  std::vector<SampleScale> scales;
  for (std::size_t sample = 0; sample < totals.size(); ++sample) {
    const auto [sum, largest, has_rows, is_unchanged] = totals[sample];
    if (!has_rows) continue;
    const std::string_view stated = table.fact(kNormalizationColumn, sample);
    SampleScale& scale = scales.emplace_back(SampleScale{
        table.samples[sample], table.file.empty() ? 0 : table.file[sample], !stated.empty(), !std::isnan(sum)});
    if (!scale.has_values) continue;
    if (scale.is_stated) {
      scale.names = {stated};
      continue;
    }
    if (agrees(largest, 100)) scale.names.insert("bp");
    if (agrees(sum, 100)) scale.names.insert("sum");
    if (is_unchanged) scale.names.insert("none");
  }
  return scales;
}

bool isMethodName(std::string_view name) {
  return std::ranges::any_of(kNormalizationNames,
                             [&](auto entry) { return name.substr(0, name.find(':')) == entry.first; });
}

/// The methods that all of the samples fit, or all of one file's.
std::set<std::string_view> commonNames(const std::vector<SampleScale>& scales, std::optional<std::uint32_t> file = {}) {
  std::optional<std::set<std::string_view>> common;
  for (const SampleScale& scale : scales) {
    if (file && scale.file != file) continue;
    if (!common) common = scale.names;
    std::erase_if(*common, [&](std::string_view name) { return !scale.names.contains(name) || !isMethodName(name); });
  }
  return *common;
}

}  // namespace

StoredScale storedScale(const AssignmentTable& table) {
  const std::span<const double> relative = table.column("rel_intensity");
  if (relative.empty()) return {};
  const std::vector<SampleScale> scales = scalesOfSamples(table, relative);
  if (std::ranges::none_of(scales, &SampleScale::has_values)) return {};
  if (const auto common = commonNames(scales); !common.empty()) return {true, std::string(*common.begin())};

  // A threshold takes the mark of `sum` from only some samples of a file, so that alone shows no difference.
  const auto known = std::ranges::find_if(scales, [&](const SampleScale& scale) {
    return scale.is_stated || !scale.has_values || (!scale.names.empty() && !scale.names.contains("sum")) ||
           !commonNames(scales, scale.file).empty();
  });
  if (known == scales.end()) {
    if (scales.front().file == scales.back().file) return {true};
    return {true, "",
            "The tables do not say how they were normalised, and their rel_intensity is compared as it is. That is "
            "right only if FormulaFilter used one method for all. To be sure, run it on all of them together."};
  }
  const auto other = std::ranges::find_if(scales, [&](const SampleScale& scale) {
    return scale.names != known->names || scale.has_values != known->has_values;
  });
  return {.warning = fmt::format("The samples are not normalised alike ({}{}), so all were normalised anew by the base "
                                 "peak. For another method, run FormulaFilter on all of them together.",
                                 known->describe(), other == scales.end() ? "" : ", " + other->describe())};
}

}  // namespace mixtura
