#include <mixtura/evaluation/isomers.h>
#include <mixtura/numeric/robust.h>

#include <algorithm>
#include <cmath>

namespace mixtura {
namespace {

constexpr std::size_t kLongestDropout = 2;  // scans without a point that do not end a peak
constexpr std::size_t kNarrowestPeak = 3;   // scans
constexpr double kNoiseMultiple = 5;        // standard deviations of a single point that a valley must be deep
constexpr double kDeepestNeededValley = 0.7;

/// Where each point stands in a trace that starts one scan before the first, and has only the scans of its own series.
std::vector<std::size_t> placesInTrace(const Run& run, std::span<const EicPoint> points) {
  std::vector<std::size_t> places{1};
  for (std::size_t i = 1; i < points.size(); ++i) {
    const auto between = std::span(run.scans).subspan(points[i - 1].scan + 1, points[i].scan - points[i - 1].scan - 1);
    places.push_back(places.back() + 1 + std::ranges::count(between, run.scans[points[i].scan].series, &Scan::series));
  }
  return places;
}

/// It ends one scan after the last point, and is 0 where there is no point.
std::vector<double> spreadOut(const AnnotatedRun& run, std::span<const EicPoint> points,
                              std::span<const std::size_t> places) {
  std::vector<double> trace(places.back() + 2);
  for (std::size_t i = 0; i < points.size(); ++i) trace[places[i]] = run.intensity(points[i]);
  return trace;
}

void bridgeDropouts(const AnnotatedRun& run, std::span<const EicPoint> points, std::span<const std::size_t> places,
                    std::span<const double> durations, std::vector<double>& trace) {
  for (std::size_t i = 1; i < points.size(); ++i) {
    const std::size_t from = points[i - 1].scan;
    const std::size_t to = points[i].scan;
    const std::size_t steps = places[i] - places[i - 1];
    const double pause = run.run.scans[to].rt - run.run.scans[from].rt;
    // Two empty scans may stand for a long gap, so the time must be short too.
    if (steps > kLongestDropout + 1 || pause > (kLongestDropout + 2) * std::max(durations[from], durations[to]))
      continue;
    for (std::size_t step = 1; step < steps; ++step) {
      const double share = static_cast<double>(step) / static_cast<double>(steps);
      trace[places[i - 1] + step] = std::lerp(run.intensity(points[i - 1]), run.intensity(points[i]), share);
    }
  }
}

void removeSpikes(std::vector<double>& trace) {
  for (auto start = trace.begin(); start != trace.end();) {
    start = std::find_if(start, trace.end(), [](double value) { return value > 0; });
    const auto end = std::find(start, trace.end(), 0.0);
    if (static_cast<std::size_t>(end - start) < kNarrowestPeak) std::fill(start, end, 0.0);
    start = end;
  }
}

/// The standard deviation of a point over its height. It comes from the third differences of the logarithms, which
/// are zero all along a Gaussian peak however narrow it is.
double relativeNoise(std::span<const double> trace) {
  std::vector<double> differences;
  for (std::size_t i = 3; i < trace.size(); ++i) {
    if (std::ranges::min(trace.subspan(i - 3, 4)) <= 0) continue;
    differences.push_back(std::log(trace[i] / trace[i - 3]) - 3 * std::log(trace[i - 1] / trace[i - 2]));
  }
  return differences.empty() ? 0 : robustScale(std::move(differences)) / std::sqrt(20.0);  // 1² + 3² + 3² + 1²
}

std::vector<double> smoothed(std::span<const double> trace) {
  std::vector<double> result(trace.begin(), trace.end());
  for (std::size_t i = 1; i + 1 < trace.size(); ++i) result[i] = (trace[i - 1] + 2 * trace[i] + trace[i + 1]) / 4;
  return result;
}

/// How far a summit rises above the higher of the two valleys that part it from higher ground.
/// Of equal summits, the first counts as the higher.
double prominence(std::span<const double> trace, std::size_t summit) {
  const double height = trace[summit];
  double left = height;
  for (std::size_t i = summit; i > 0 && trace[i - 1] < height; --i) left = std::min(left, trace[i - 1]);
  double right = height;
  for (std::size_t i = summit + 1; i < trace.size() && trace[i] <= height; ++i) right = std::min(right, trace[i]);
  return height - std::max(left, right);
}

/// The positions of the valleys between the summits that stand out.
std::vector<std::size_t> findCuts(std::span<const double> trace, double least_prominence, double least_valley) {
  std::vector<std::size_t> cuts;
  const double* last_summit = nullptr;
  for (std::size_t i = 1; i + 1 < trace.size(); ++i) {
    if (trace[i] <= trace[i - 1] || trace[i] < trace[i + 1]) continue;
    if (prominence(trace, i) < std::max(least_prominence, least_valley * trace[i])) continue;
    if (last_summit) cuts.push_back(std::min_element(last_summit, &trace[i]) - trace.data());
    last_summit = &trace[i];
  }
  return cuts;
}

}  // namespace

std::vector<IsomerPeak> findIsomers(const AnnotatedRun& run, std::size_t eic, std::span<const double> durations,
                                    const IsomerOptions& options) {
  const std::span<const EicPoint> points = run.eics[eic];
  const std::vector<std::size_t> places = placesInTrace(run.run, points);
  std::vector<double> trace = spreadOut(run, points, places);
  const double noise_depth = std::min(kDeepestNeededValley, 1 - std::exp(-kNoiseMultiple * relativeNoise(trace)));
  bridgeDropouts(run, points, places, durations, trace);
  removeSpikes(trace);
  // A missing point is only known to lie below the detection limit. Taken as 0, it would split every weak trace.
  const double weakest =
      run.intensity(std::ranges::min(points, {}, [&](EicPoint point) { return run.intensity(point); }));
  std::ranges::replace(trace, 0.0, weakest);
  trace = smoothed(trace);
  // Where the EIC comes and goes, its weakest point is near that limit, which is a few times the detector's noise.
  const bool reaches_limit = points.size() + 2 < trace.size();
  const double least_prominence =
      std::max(std::ranges::max(trace) * options.min_prominence / 100, reaches_limit ? weakest : 0);
  const std::vector<std::size_t> cuts =
      findCuts(trace, least_prominence, std::max(options.min_valley / 100, noise_depth));

  std::vector<IsomerPeak> peaks;
  auto cut = cuts.begin();
  auto place = places.begin();
  for (const EicPoint point : points) {
    const double rt = run.run.scans[point.scan].rt;
    const auto next_cut = std::lower_bound(cut, cuts.end(), *place++);
    if (peaks.empty() || next_cut != cut) peaks.push_back({.rt = rt, .rt_start = rt});
    cut = next_cut;
    IsomerPeak& peak = peaks.back();
    peak.rt_end = rt;
    peak.area += run.intensity(point) * durations[point.scan];
    if (run.intensity(point) > peak.height) {
      peak.height = run.intensity(point);
      peak.rt = rt;
    }
  }
  return peaks;
}

}  // namespace mixtura
