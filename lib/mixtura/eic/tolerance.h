// The linking tolerance, from the distances between nearest neighbours in adjacent scans (Gavard et al. 2020, step 4).
#pragma once

#include <mixtura/eic/drift.h>
#include <mixtura/model/run.h>

#include <array>
#include <cstddef>
#include <optional>

namespace mixtura {

/// Counts by the logarithm of distance, from 0.001 to 100,000 ppm. The outer bins also take what lies beyond.
struct DistanceHistogram {
  static constexpr int kBinsPerDecade = 20;
  static constexpr int kLowestDecade = -3;
  static constexpr int kBins = 8 * kBinsPerDecade;

  std::array<std::size_t, kBins> counts{};

  void add(double distance_ppm);
  [[nodiscard]] std::size_t total() const;

  /// The share of all distances that a decade like this bin would hold.
  [[nodiscard]] double density(std::size_t bin) const;

  /// In ppm.
  static double centre(int bin);
};

/// The distance from each peak to the nearest one of the scan before. Long runs are sampled evenly.
DistanceHistogram neighbourDistances(const Run& run, const Drift& drift);

/// Where the population of "same ion" ends and that of "unrelated peak" begins, in ppm. Empty where the distances
/// are too few or show no such population.
std::optional<double> separatingDistance(const DistanceHistogram& distances);

}  // namespace mixtura
