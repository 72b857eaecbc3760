// Trends: chains of peaks one repeat unit apart. The idea is Constellation's; the rules are ours.
#pragma once

#include <mixtura/base/report.h>
#include <mixtura/kendrick/feature_list.h>
#include <mixtura/trends/end_groups.h>

#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace mixtura {

struct TrendOptions {
  std::optional<double> ppm;  ///< of one step; estimated from the data where empty
  int min_length = 4;
  int max_gap = 1;
  int max_charge = 1;
  double rt_tolerance = 90;             ///< seconds per unit
  double coelution = 2;                 ///< seconds
  std::optional<double> end_group_ppm;  ///< `ppm`, but from 3 to 5, where empty
};

enum class ElutionOrder { Unknown, Rising, Falling, Coeluting };

/// Empty for Unknown.
std::string_view elutionName(ElutionOrder order);

struct Trend {
  struct Member {
    std::size_t feature;  ///< index into the FeatureTable
    int position;         ///< units above the first member
  };

  std::size_t unit = 0;
  int charge = 1;
  std::vector<Member> members;  ///< in order of m/z
  double intensity = 0;
  double first_mz = 0;     ///< of position 0, as all members together give it
  double scatter_ppm = 0;  ///< root mean square of the members' distance from that ladder
  ElutionOrder elution = ElutionOrder::Unknown;
  EndGroupResult end_groups;

  [[nodiscard]] int gaps() const { return members.back().position + 1 - static_cast<int>(members.size()); }

  /// Of m/z times the charge, so that all members share one defect.
  [[nodiscard]] double kendrickMassOf(double mz, double unit_mass) const {
    return kendrickMass(mz * charge, unit_mass);
  }
};

/// Five times the median error of the steps that the units find, within 0.5 to 15 ppm.
double estimateStepPpm(std::span<const FeatureList> lists, std::span<const RepeatUnit> units);

/// The longest first, then the strongest. A feature lies in at most one trend of each unit.
/// `options.ppm` must be set. End groups are sought as `ions`.
std::vector<Trend> findTrends(std::span<const FeatureList> lists, std::span<const RepeatUnit> units,
                              std::span<const Ion> ions, const TrendOptions& options, const Report& report);

}  // namespace mixtura
