#include <mixtura/base/parallel.h>
#include <mixtura/eic/chains.h>
#include <mixtura/eic/eic_builder.h>
#include <mixtura/eic/stitching.h>

#include <algorithm>
#include <numeric>

namespace mixtura {
namespace {

constexpr double kFallbackTolerancePpm = 5;

/// The strongest peaks of a scan lie so far apart that they can be followed through large jumps.
constexpr std::size_t kGuidePeaks = 60;
constexpr double kLargestJumpPpm = 25;
constexpr std::uint32_t kMinGuideLength = 3;

/// The least of the `count` largest values; 0 where there are no more than that.
double strongLimit(std::vector<double> intensities, std::size_t count) {
  if (intensities.size() <= count) return 0;
  std::ranges::nth_element(intensities, intensities.begin() + (count - 1), std::greater());
  return intensities[count - 1];
}

Run guidePeaks(const Run& run) {
  Run guides;
  guides.scans.resize(run.scans.size());
  parallelFor(run.scans.size(), [&](std::size_t index) {
    const Scan& scan = run.scans[index];
    const double limit = strongLimit(scan.intensity, kGuidePeaks);
    for (std::size_t peak = 0; peak < scan.mz.size(); ++peak) {
      if (scan.intensity[peak] >= limit) guides.scans[index].mz.push_back(scan.mz[peak]);
    }
  });
  return guides;
}

Drift followDrift(const Run& run) {
  const Run guides = guidePeaks(run);
  Chains traced = traceChains(guides, {}, kLargestJumpPpm, false);
  for (std::vector<std::uint32_t>& labels : traced.chain_of) {
    for (std::uint32_t& chain : labels) {
      if (chain != kUnlinked && traced.chains[chain].length < kMinGuideLength) chain = kUnlinked;
    }
  }
  return fitDrift(guides, groupPeaks(traced.chain_of, traced.chains.size()), ionLoads(run), DriftShape::Fitted);
}

/// Where noise hides the end of the same-ion distances, the estimate can run on to those of unrelated peaks.
bool isPlausibleTolerance(double ppm, const Run& run) {
  constexpr double kWidestFourierPeakPpm = 1e6 / 15'000;  // at the lowest resolving power that Orbitraps offer for MS1
  const auto is_fourier = [](const ScanSeries& series) { return series.analyser == Analyser::FourierTransform; };
  return ppm <= kWidestFourierPeakPpm || std::ranges::none_of(run.series, is_fourier);
}

Tolerance chooseTolerance(const Run& run, const EicOptions& options, const DistanceHistogram& distances,
                          Report& report) {
  if (options.tolerance_ppm) return {*options.tolerance_ppm};
  const std::optional<double> estimate = separatingDistance(distances);
  if (estimate && isPlausibleTolerance(*estimate, run)) return {*estimate, true};
  report.warn("Too few peaks recur in adjacent scans to estimate a tolerance, so {} ppm is used. -ppm sets another.",
              kFallbackTolerancePpm);
  return {kFallbackTolerancePpm};
}

void sortByMz(EicSet& eics, std::vector<EicSummary>& summaries) {
  if (std::ranges::is_sorted(summaries, {}, &EicSummary::mz)) return;
  std::vector<std::size_t> order(eics.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t eic) { return summaries[eic].mz; });
  EicSet sorted;
  sorted.points.reserve(eics.points.size());
  for (const std::size_t eic : order) sorted.add(eics[eic]);
  eics = std::move(sorted);
  std::ranges::stable_sort(summaries, {}, &EicSummary::mz);
}

/// Adds the linking of one series to that of the run.
void addSeries(Linking linking, const Drift& drift, std::span<const std::uint32_t> scans, std::size_t scan_count,
               EicResult& all) {
  for (EicPoint& point : linking.eics.points) point.scan = scans[point.scan];
  if (all.eics.size() == 0) {
    all.eics = std::move(linking.eics);
  } else {
    for (std::size_t eic = 0; eic < linking.eics.size(); ++eic) all.eics.add(linking.eics[eic]);
  }
  all.refined_eics += linking.refined_eics;
  all.rival_peaks += linking.rival_peaks;
  all.lone_peaks += linking.lone_peaks;
  if (drift.shift_ppm.empty()) return;
  if (all.drift.shift_ppm.empty())
    all.drift = {std::vector<double>(scan_count), drift.proportionality, drift.from_zero_load};
  for (std::size_t scan = 0; scan < scans.size(); ++scan) all.drift.shift_ppm[scans[scan]] = drift.shift_ppm[scan];
}

}  // namespace

EicResult linkIons(const Run& run, const EicOptions& options, Report& report) {
  report.progress("Linking peaks", 0, 2);
  EicResult result;
  std::vector<Drift> drifts;
  forEachSeries(run, [&](const Run& series, std::span<const std::uint32_t> /*scans*/) {
    const Drift& drift = drifts.emplace_back(options.follow_drift ? followDrift(series) : Drift());
    auto& counts = result.distances.counts;
    std::ranges::transform(counts, neighbourDistances(series, drift).counts, counts.begin(), std::plus());
  });
  const Tolerance tolerance = chooseTolerance(run, options, result.distances, report);
  result.tolerance_ppm = tolerance.ppm;

  report.progress("Linking peaks", 1, 2);
  auto drift = drifts.begin();
  forEachSeries(run, [&](const Run& series, std::span<const std::uint32_t> scans) {
    addSeries(linkPeaks(series, *drift, tolerance, options.min_scans), *drift, scans, run.scans.size(), result);
    ++drift;
  });
  result.eics = stitchSeries(run, std::move(result.eics), tolerance);
  report.progress("Linking peaks", 2, 2);
  return result;
}

EicResult buildEics(const Run& run, const EicOptions& options, Report& report) {
  EicResult result = linkIons(run, options, report);
  const std::size_t linked_peaks = result.eics.points.size();
  result.eics = keepStrongestSeries(run, std::move(result.eics));
  result.repeated_peaks = linked_peaks - result.eics.points.size();
  result.summaries = summarizeEics(run, result.eics);
  sortByMz(result.eics, result.summaries);
  return result;
}

EicSet strongestPoints(const Run& run, const EicSet& eics, std::size_t count) {
  std::vector<std::vector<bool>> is_linked;
  is_linked.reserve(run.scans.size());
  for (const Scan& scan : run.scans) is_linked.emplace_back(scan.mz.size());
  for (const auto [scan, peak] : eics.points) is_linked[scan][peak] = true;

  std::vector<double> limits(run.scans.size());
  parallelFor(run.scans.size(), [&](std::size_t scan) {
    std::vector<double> intensities;
    for (std::size_t peak = 0; peak < is_linked[scan].size(); ++peak) {
      if (is_linked[scan][peak]) intensities.push_back(run.scans[scan].intensity[peak]);
    }
    limits[scan] = strongLimit(std::move(intensities), count);
  });

  EicSet strongest;
  for (std::size_t eic = 0; eic < eics.size(); ++eic) {
    for (const EicPoint point : eics[eic]) {
      if (run.scans[point.scan].intensity[point.peak] >= limits[point.scan]) strongest.points.push_back(point);
    }
    strongest.ends.push_back(strongest.points.size());
  }
  return strongest;
}

}  // namespace mixtura
