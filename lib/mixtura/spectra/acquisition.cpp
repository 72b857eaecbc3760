#include <mixtura/spectra/acquisition.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mixtura {
namespace {

/// In Da. Narrow enough to part isobaric series, and wide against drift, so that few peaks change their bin.
constexpr double kCompositionBin = 0.02;

double ionCurrentOf(const Scan& scan) {
  return std::accumulate(scan.intensity.begin(), scan.intensity.end(), 0.0);
}

/// The share of their signal that two scans have in the same bins.
double sharedSignal(const Scan& a, const Scan& b) {
  const double total_a = ionCurrentOf(a);
  const double total_b = ionCurrentOf(b);
  if (!(total_a > 0 && total_b > 0)) return 0;
  const auto binOf = [](double mz) { return std::floor(mz / kCompositionBin); };
  const auto takeBin = [&](const Scan& scan, double bin, std::size_t& peak) {
    double sum = 0;
    for (; peak < scan.mz.size() && binOf(scan.mz[peak]) <= bin; ++peak) sum += scan.intensity[peak];
    return sum;
  };
  double shared = 0;
  for (std::size_t i = 0, j = 0; i < a.mz.size() && j < b.mz.size();) {
    const double bin = binOf(std::min(a.mz[i], b.mz[j]));
    shared += std::min(takeBin(a, bin, i) / total_a, takeBin(b, bin, j) / total_b);
  }
  return shared;
}

}  // namespace

double compositionChange(const Run& run) {
  double change = 0;
  double weight = 0;
  for (const std::vector<std::uint32_t>& series : run.scansBySeries()) {
    const std::size_t count = series.size();
    if (count < 4) continue;
    for (std::size_t i = 0; i < count; ++i) {
      const Scan& scan = run.scans[series[i]];
      const Scan& neighbour = run.scans[series[i + 1 < count ? i + 1 : i - 1]];
      const Scan& distant = run.scans[series[(i + count / 2) % count]];
      const double current = ionCurrentOf(scan);
      change += current * (sharedSignal(scan, neighbour) - sharedSignal(scan, distant));
      weight += current;
    }
  }
  return weight > 0 ? change / weight : 0;
}

}  // namespace mixtura
