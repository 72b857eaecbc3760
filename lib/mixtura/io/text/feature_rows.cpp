#include <mixtura/io/text/feature_rows.h>
#include <mixtura/io/text/peak_rows.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace mixtura {
namespace {

/// A table is one list for each sample and polarity. A row that tells no polarity has the first of its sample.
void divideIntoLists(std::span<const std::pair<std::uint32_t, Polarity>> rows, const std::vector<std::string>& samples,
                     FeatureTable& features) {
  std::vector<Polarity> of_sample(samples.size(), Polarity::Unknown);
  for (const auto& [sample, polarity] : rows) {
    if (of_sample[sample] == Polarity::Unknown) of_sample[sample] = polarity;
  }
  std::map<std::pair<std::uint32_t, Polarity>, std::uint32_t> lists;
  for (const auto& [sample, stated] : rows) {
    const Polarity polarity = stated == Polarity::Unknown ? of_sample[sample] : stated;
    const auto [list, is_new] = lists.try_emplace({sample, polarity}, lists.size());
    if (is_new) {
      features.list_names.push_back(samples[sample]);
      features.polarity = lists.size() == 1 || features.polarity == polarity ? polarity : Polarity::Unknown;
    }
    features.list.push_back(list->second);
  }
  if (lists.size() > 1) return;
  features.list = {};
  features.list_names = {};
}

/// Where a feature starts and ends, in Mixtura's mass lists and in MZmine 3. Those of MZmine that have passed through
/// to a table of ours are still in minutes.
std::optional<std::pair<std::size_t, std::size_t>> findTimeBounds(const TableReader& table, bool is_own) {
  for (const auto& [start, end] : {std::pair("rt_start", "rt_end"), std::pair("rt_range:min", "rt_range:max")}) {
    if (table.find(start) && table.find(end)) return std::pair(table.require(start), table.require(end));
    if (is_own) break;
  }
  return std::nullopt;
}

void dropIncompleteTimes(FeatureTable& features, const std::string& path, Report& report) {
  const auto missing =
      static_cast<std::size_t>(std::ranges::count_if(features.rt, [](double rt) { return std::isnan(rt); }));
  if (missing == 0) return;
  if (missing < features.size()) report.warn("'{}': {} peaks have no time, so no times are used.", path, missing);
  features.rt.clear();
  features.rt_span.clear();
}

}  // namespace

FeatureTable readFeatureRows(TableReader& table, const PeakLayout& layout, Report& report,
                             const std::function<void()>& on_feature) {
  FeatureTable features;
  PeakRows rows(table, layout, report);
  std::vector<std::pair<std::uint32_t, Polarity>> lists;
  const auto bounds = layout.rt ? findTimeBounds(table, layout.is_own) : std::nullopt;
  while (rows.next()) {
    const std::string_view id = layout.id ? table.row()[*layout.id] : std::string_view();
    features.id.push_back(id.empty() ? std::to_string(features.size() + 1) : id);
    features.mz.push_back(rows.mz());
    if (layout.rt) features.rt.push_back(rows.rt());
    if (bounds) {
      const double span = rows.optionalNumber(bounds->second) - rows.optionalNumber(bounds->first);
      features.rt_span.push_back(span * layout.seconds_per_time_unit);
    }
    if (layout.charge) features.charge.push_back(std::abs(parseCharge(table.text(*layout.charge)).value_or(0)));
    features.intensities.insert(features.intensities.end(), rows.intensities().begin(), rows.intensities().end());
    lists.emplace_back(rows.sample(), rows.polarity());
    on_feature();
  }
  dropIncompleteTimes(features, table.path(), report);
  divideIntoLists(lists, rows.samples(), features);
  features.samples = rows.samples();
  if (layout.samples.empty() && features.samples.size() != 1) features.samples = {""};
  return features;
}

}  // namespace mixtura
