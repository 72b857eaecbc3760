#include <mixtura/eic/chains.h>
#include <mixtura/eic/tolerance.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mixtura {
namespace {

constexpr std::size_t kSampledPeaks = 500'000;
constexpr std::size_t kMinDistances = 100;
constexpr double kLeastTolerancePpm = 0.2;
constexpr double kLargestTolerancePpm = 200;

// Where most m/z recur to the last digit, any other population is either one rounding step or unrelated peaks.
constexpr double kCoarsestRoundingPpm = 5;
constexpr double kIdenticalTolerancePpm = 1;

// Heights of the density, relative to the mode of "same ion".
constexpr double kValleyHeight = 0.5;  // a dip above this is not a valley
constexpr double kFootHeight = 0.02;   // the population has ended even without a valley

using Density = std::array<double, DistanceHistogram::kBins>;

/// Without the first bin, which holds the identical values of coarsely stored m/z.
Density smoothed(const DistanceHistogram& distances) {
  constexpr std::array<double, 7> kKernel = {1, 6, 15, 20, 15, 6, 1};
  constexpr int kReach = kKernel.size() / 2;
  Density density{};
  for (int bin = 1; bin < DistanceHistogram::kBins; ++bin) {
    for (int to = std::max(bin - kReach, 0); to <= std::min(bin + kReach, DistanceHistogram::kBins - 1); ++to) {
      density[to] += kKernel[to - bin + kReach] * distances.counts[bin];
    }
  }
  return density;
}

/// Among unrelated peaks the count in a bin grows in proportion to distance. Dividing by its square root keeps both
/// modes, and favours the near one enough to find it under a much larger far one.
int sameIonMode(const Density& density) {
  const auto score = [&](int bin) { return density[bin] / std::sqrt(DistanceHistogram::centre(bin)); };
  int mode = 0;
  for (int bin = 1; bin < DistanceHistogram::kBins; ++bin) {
    if (score(bin) > score(mode)) mode = bin;
  }
  return mode;
}

std::optional<double> endOfSameIon(const Density& density) {
  double height = 0;
  for (int bin = sameIonMode(density); DistanceHistogram::centre(bin) < kLargestTolerancePpm; ++bin) {
    height = std::max(height, density[bin]);
    const bool is_valley = density[bin] < kValleyHeight * height && density[bin + 1] >= density[bin];
    if (is_valley || density[bin] <= kFootHeight * height) {
      return std::max(DistanceHistogram::centre(bin), kLeastTolerancePpm);
    }
  }
  return std::nullopt;
}

}  // namespace

void DistanceHistogram::add(double distance_ppm) {
  const double position = (std::log10(distance_ppm) - kLowestDecade) * kBinsPerDecade;
  ++counts[static_cast<std::size_t>(std::clamp(position, 0.0, kBins - 1.0))];
}

std::size_t DistanceHistogram::total() const {
  return std::accumulate(counts.begin(), counts.end(), std::size_t{0});
}

double DistanceHistogram::density(std::size_t bin) const {
  return counts[bin] / static_cast<double>(std::max<std::size_t>(total(), 1)) * kBinsPerDecade;
}

double DistanceHistogram::centre(int bin) {
  return std::pow(10, kLowestDecade + (bin + 0.5) / kBinsPerDecade);
}

DistanceHistogram neighbourDistances(const Run& run, const Drift& drift) {
  DistanceHistogram distances;
  const std::size_t stride = 1 + run.peakCount() / kSampledPeaks;
  for (std::size_t scan = 1; scan < run.scans.size(); scan += stride) {
    const std::vector<double> previous = drift.correctedMz(run, scan - 1);
    const std::vector<double> current = drift.correctedMz(run, scan);
    if (previous.empty()) continue;
    const std::vector<std::uint32_t> nearest = nearestNeighbours(current, previous);
    for (std::size_t peak = 0; peak < current.size(); ++peak) {
      distances.add(std::abs(previous[nearest[peak]] / current[peak] - 1) * 1e6);
    }
  }
  return distances;
}

std::optional<double> separatingDistance(const DistanceHistogram& distances) {
  if (distances.total() < kMinDistances) return std::nullopt;
  const std::optional<double> end = endOfSameIon(smoothed(distances));
  const bool is_mostly_identical = distances.counts[0] > distances.total() / 2;
  if (is_mostly_identical && !(end && *end <= kCoarsestRoundingPpm)) return kIdenticalTolerancePpm;
  return end;
}

}  // namespace mixtura
