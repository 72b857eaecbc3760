#include <mixtura/eic/stitching.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace mixtura {
namespace {

/// Each window fills the cell differently, so windows disagree more than scans do: by up to 1.7 ppm between
/// neighbours in a run of MetaboLights MTBLS79, and single ions by 0.5 ppm more.
constexpr double kLeastStitchingPpm = 3;

struct StitchedIon {
  std::vector<std::uint32_t> series;
  std::vector<std::size_t> eics;
};

double meanMz(const Run& run, std::span<const EicPoint> points) {
  double sum = 0;
  for (const auto [scan, peak] : points) sum += run.scans[scan].mz[peak];
  return sum / static_cast<double>(points.size());
}

/// The longest EICs have the surest m/z, so they found the ions. The others join the nearest that lacks their series.
std::multimap<double, StitchedIon> matchEics(const Run& run, const EicSet& eics, double reach_ppm) {
  std::vector<std::size_t> order(eics.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&eics](std::size_t eic) { return eics[eic].size(); });

  std::multimap<double, StitchedIon> ions;
  for (const std::size_t eic : order) {
    const double mz = meanMz(run, eics[eic]);
    const std::uint32_t series = run.scans[eics[eic].front().scan].series;
    double reach = reach_ppm * 1e-6 * mz;
    auto nearest = ions.end();
    for (auto ion = ions.lower_bound(mz - reach); ion != ions.end() && ion->first <= mz + reach; ++ion) {
      if (std::ranges::count(ion->second.series, series) > 0) continue;
      nearest = ion;
      reach = std::abs(ion->first - mz);
    }
    if (nearest == ions.end()) nearest = ions.emplace(mz, StitchedIon());
    nearest->second.series.push_back(series);
    nearest->second.eics.push_back(eic);
  }
  return ions;
}

}  // namespace

void forEachSeries(const Run& run, const std::function<void(const Run&, std::span<const std::uint32_t>)>& visit) {
  for (const std::vector<std::uint32_t>& scans : run.scansBySeries()) {
    if (run.series.size() <= 1) {
      visit(run, scans);
    } else if (!scans.empty()) {
      Run part{run.sample, run.polarity, {}, {run.series[run.scans[scans.front()].series]}};
      for (const std::uint32_t scan : scans) part.scans.emplace_back(run.scans[scan]).series = 0;
      visit(part, scans);
    }
  }
}

EicSet stitchSeries(const Run& run, EicSet eics, Tolerance tolerance) {
  if (run.series.size() <= 1) return eics;
  const double reach_ppm = tolerance.is_estimate ? std::max(tolerance.ppm, kLeastStitchingPpm) : tolerance.ppm;
  EicSet stitched;
  std::vector<EicPoint> points;
  for (const auto& [mz, ion] : matchEics(run, eics, reach_ppm)) {
    points.clear();
    for (const std::size_t eic : ion.eics) points.insert(points.end(), eics[eic].begin(), eics[eic].end());
    std::ranges::sort(points, {}, &EicPoint::scan);
    stitched.add(points);
  }
  return stitched;
}

std::vector<SeriesShare> sharesOfSeries(const Run& run, std::span<const EicPoint> points) {
  std::vector<SeriesShare> shares;
  for (const EicPoint point : points) {
    const Scan& scan = run.scans[point.scan];
    auto share = std::ranges::find(shares, scan.series, &SeriesShare::series);
    if (share == shares.end()) share = shares.insert(share, {scan.series, point.scan});
    share->last_scan = point.scan;
    ++share->peaks;
    share->intensity += scan.intensity[point.peak];
    share->weighted_mz += scan.intensity[point.peak] * scan.mz[point.peak];
  }
  return shares;
}

EicSet keepStrongestSeries(const Run& run, EicSet ions) {
  if (run.series.size() <= 1) return ions;
  EicSet result;
  for (std::size_t ion = 0; ion < ions.size(); ++ion) {
    std::vector<SeriesShare> shares = sharesOfSeries(run, ions[ion]);
    std::ranges::stable_sort(shares, std::greater(), &SeriesShare::intensity);
    std::vector<SeriesShare> kept;
    for (const SeriesShare& share : shares) {
      const auto is_at_same_time = [&share](const SeriesShare& other) {
        return share.first_scan < other.last_scan && other.first_scan < share.last_scan;
      };
      if (std::ranges::none_of(kept, is_at_same_time)) kept.push_back(share);
    }
    std::ranges::copy_if(ions[ion], std::back_inserter(result.points), [&](EicPoint point) {
      return std::ranges::count(kept, run.scans[point.scan].series, &SeriesShare::series) > 0;
    });
    result.ends.push_back(result.points.size());
  }
  return result;
}

std::vector<double> sumOverSeries(const Run& run, const std::vector<double>& signal) {
  std::vector<double> sum = signal;
  if (run.series.size() <= 1) return sum;
  for (const std::vector<std::uint32_t>& scans : run.scansBySeries()) {
    for (std::size_t i = 1; i < scans.size(); ++i) {
      const std::uint32_t from = scans[i - 1];
      const std::uint32_t to = scans[i];
      const double pause = run.scans[to].rt - run.scans[from].rt;
      if (pause <= 0 || (signal[from] == 0 && signal[to] == 0)) continue;
      for (std::uint32_t scan = from + 1; scan < to; ++scan) {
        sum[scan] += std::lerp(signal[from], signal[to], (run.scans[scan].rt - run.scans[from].rt) / pause);
      }
    }
  }
  return sum;
}

}  // namespace mixtura
