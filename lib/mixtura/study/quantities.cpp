#include <mixtura/study/quantities.h>

#include <algorithm>

namespace mixtura {
namespace {

double supportedValue(const FormulaIndex& index) {
  return index.doubt.empty() ? index.value : NAN;
}

using SummaryValue = double (*)(const SampleSummary&);

constexpr std::pair<const char*, SummaryValue> kComparedSummaries[] = {
    {"n_formulas", [](auto& s) { return s.formulas > 0 ? static_cast<double>(s.formulas) : NAN; }},
    {"n_peaks", [](auto& s) { return static_cast<double>(s.peaks); }},
    {"wa_mz", [](auto& s) { return s.averages.mz; }},
    {"wa_dbe", [](auto& s) { return s.averages.dbe; }},
    {"wa_dbe_o", [](auto& s) { return s.averages.dbe_o; }},
    {"wa_oc", [](auto& s) { return s.averages.oc; }},
    {"wa_hc", [](auto& s) { return s.averages.hc; }},
    {"wa_nc", [](auto& s) { return s.averages.nc; }},
    {"wa_sc", [](auto& s) { return s.averages.sc; }},
    {"wa_p", [](auto& s) { return s.averages.p; }},
    {"wa_nosc", [](auto& s) { return s.averages.nosc; }},
    {"wa_ai_mod", [](auto& s) { return s.averages.ai_mod; }},
    {"ideg", [](auto& s) { return supportedValue(s.degradation); }},
    {"iterr", [](auto& s) { return supportedValue(s.terrestrial); }},
    {"shannon", [](auto& s) { return s.diversity.shannon; }},
    {"gini_simpson", [](auto& s) { return s.diversity.giniSimpson(); }},
    {"pielou", [](auto& s) { return s.diversity.pielou; }}};

}  // namespace

std::vector<SampleQuantity> sampleQuantities(std::span<const SampleSummary> summaries,
                                             std::span<const SampleClassShare> shares) {
  std::vector<SampleQuantity> quantities;
  for (const auto& [name, value_of] : kComparedSummaries) {
    SampleQuantity& quantity = quantities.emplace_back(SampleQuantity{name});
    for (const SampleSummary& summary : summaries) quantity.values.push_back(value_of(summary));
  }
  for (const SampleClassShare& row : shares) {
    const std::string name = row.level + ':' + row.name;
    auto quantity = std::ranges::find(quantities, name, &SampleQuantity::name);
    if (quantity == quantities.end()) {
      quantity = quantities.insert(quantity, {name, std::vector<double>(summaries.size(), NAN)});
    }
    quantity->values[row.sample] = row.share.intensity_percent;
  }
  std::erase_if(quantities, [](const SampleQuantity& quantity) {
    return std::ranges::all_of(quantity.values, [](double value) { return std::isnan(value); });
  });
  return quantities;
}

std::vector<GroupMean> groupMeans(std::span<const SampleQuantity> quantities, const Groups& groups) {
  std::vector<GroupMean> means;
  for (std::size_t group = 0; group < groups.names.size(); ++group) {
    for (const SampleQuantity& quantity : quantities) {
      const std::vector<double> values = splitByGroup(quantity.values, groups)[group];
      const double variance =
          values.size() > 1 ? squaresAboutMean(values) / static_cast<double>(values.size() - 1) : NAN;
      means.push_back({groups.names[group], quantity.name, values.size(), meanOf(values), std::sqrt(variance)});
    }
  }
  return means;
}

GroupedValues splitByGroup(std::span<const double> values, const Groups& groups) {
  GroupedValues grouped(groups.names.size());
  for (std::size_t sample = 0; sample < groups.of_sample.size(); ++sample) {
    const std::uint32_t group = groups.of_sample[sample];
    if (group != kNoGroup && !std::isnan(values[sample])) grouped[group].push_back(values[sample]);
  }
  return grouped;
}

}  // namespace mixtura
