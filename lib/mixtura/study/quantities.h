// The numbers that describe whole samples and by which groups of samples are compared.
#pragma once

#include <mixtura/statistics/sample_summary.h>
#include <mixtura/study/compound_classes.h>
#include <mixtura/study/design.h>
#include <mixtura/study/hypothesis_tests.h>

#include <span>
#include <string>
#include <vector>

namespace mixtura {

struct SampleQuantity {
  std::string name;
  std::vector<double> values;  ///< one for each sample; NaN where it is not defined or lacks support
};

/// Counts, averages, indices and diversity under the names of MixtureStatistics, and each class's share of the
/// intensity. A quantity that no sample has is left out.
std::vector<SampleQuantity> sampleQuantities(std::span<const SampleSummary> summaries,
                                             std::span<const SampleClassShare> shares);

struct GroupMean {
  std::string group;
  std::string quantity;
  std::size_t samples = 0;  ///< that have a value
  double mean = NAN;
  double deviation = NAN;
};

/// For each group, each quantity.
std::vector<GroupMean> groupMeans(std::span<const SampleQuantity> quantities, const Groups& groups);

/// Without the values that are NaN, and the samples that have no group.
GroupedValues splitByGroup(std::span<const double> values, const Groups& groups);

}  // namespace mixtura
