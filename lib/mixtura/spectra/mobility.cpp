#include <mixtura/spectra/mobility.h>

#include <algorithm>
#include <numeric>
#include <utility>

namespace mixtura {
namespace {

// Half the width of a peak, at the resolving power below which such analysers are hardly run.
constexpr double kTimeOfFlightReach = 0.5 / 25'000;
constexpr double kFourierTransformReach = 0.5 / 250'000;

using MobilityPoints = std::vector<std::pair<double, double>>;  ///< m/z and intensity

void setAddedPoints(Scan& scan, MobilityPoints points) {
  std::ranges::sort(points);
  std::vector<double> mz;
  std::vector<double> intensity;
  for (const auto& [position, height] : points) {
    if (mz.empty() || mz.back() != position) {
      mz.push_back(position);
      intensity.push_back(0);
    }
    intensity.back() += height;
  }
  scan.mz = std::move(mz);
  scan.intensity = std::move(intensity);
}

}  // namespace

void addEqualPoints(Scan& scan) {
  MobilityPoints points(scan.mz.size());
  for (std::size_t i = 0; i < points.size(); ++i) points[i] = {scan.mz[i], scan.intensity[i]};
  setAddedPoints(scan, std::move(points));
}

void addClosePeaks(Scan& scan, Analyser analyser) {
  const double reach = analyser == Analyser::FourierTransform ? kFourierTransformReach : kTimeOfFlightReach;
  std::vector<std::size_t> order(scan.mz.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&scan](std::size_t peak) { return scan.intensity[peak]; });

  MobilityPoints sums;
  for (const std::size_t tallest : order) {
    if (scan.intensity[tallest] == 0) continue;
    const double mz = scan.mz[tallest];
    double sum = 0;
    double moment = 0;
    for (std::size_t peak = std::ranges::lower_bound(scan.mz, mz * (1 - reach)) - scan.mz.begin();
         peak < scan.mz.size() && scan.mz[peak] <= mz * (1 + reach); ++peak) {
      const double height = std::exchange(scan.intensity[peak], 0);
      sum += height;
      moment += height * (scan.mz[peak] - mz);
    }
    sums.emplace_back(mz + moment / sum, sum);
  }
  setAddedPoints(scan, std::move(sums));
}

}  // namespace mixtura
