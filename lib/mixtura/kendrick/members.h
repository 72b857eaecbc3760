// What follows from the members of a series or a trend.
#pragma once

#include <mixtura/kendrick/filter.h>

#include <cmath>
#include <span>
#include <string_view>
#include <vector>

namespace mixtura {

/// NaN in a list without times.
inline double featureTime(const FeatureTable& table, std::size_t feature) {
  return table.rt.empty() ? NAN : table.rt[feature];
}

/// The feature's sample in a peak table of several; otherwise empty.
inline std::string_view featureSample(const FeatureTable& table, std::size_t feature) {
  return table.list.empty() ? std::string_view() : table.list_names[table.list[feature]];
}

struct MemberTotals {
  double rt_min = NAN;
  double rt_max = NAN;
  double intensity = 0;
};

template <class Member>
MemberTotals totalsOfMembers(const FeatureTable& table, const std::vector<Member>& members) {
  MemberTotals totals;
  for (const Member& member : members) {
    const double rt = featureTime(table, member.feature);
    totals = {std::fmin(totals.rt_min, rt), std::fmax(totals.rt_max, rt),
              totals.intensity + table.totalIntensity(member.feature)};
  }
  return totals;
}

struct SeriesMembership {
  const KendrickSeries* series = nullptr;  ///< null for a feature that is in none
  SeriesRole role = SeriesRole::Member;

  [[nodiscard]] std::string_view seriesName() const { return series ? std::string_view(series->name) : ""; }
};

/// One for each feature.
inline std::vector<SeriesMembership> seriesMemberships(std::size_t features, std::span<const KendrickSeries> series) {
  std::vector<SeriesMembership> memberships(features);
  for (const KendrickSeries& one : series) {
    for (const auto [feature, role] : one.members) memberships[feature] = {&one, role};
  }
  return memberships;
}

}  // namespace mixtura
