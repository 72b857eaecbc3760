#include <mixtura/evaluation/scan_gaps.h>

#include <algorithm>
#include <utility>

namespace mixtura {
namespace {

// A pause between scans is a gap where it is long and hardly any EIC goes on across it. Many go on across MS2 scans.
constexpr double kLongPause = 1.5;  // times the median
constexpr std::size_t kFewEics = 5;

}  // namespace

void sortScans(std::vector<Scan>& scans, std::vector<EicPoint>& points) {
  for (std::size_t i = 0; i < scans.size(); ++i) scans[i].index = i;
  std::ranges::sort(scans, {}, [](const Scan& scan) { return std::pair(scan.rt, scan.number); });
  std::vector<std::uint32_t> position(scans.size());
  for (std::uint32_t i = 0; i < scans.size(); ++i) position[std::exchange(scans[i].index, i)] = i;
  for (EicPoint& point : points) point.scan = position[point.scan];
}

void markScanGaps(AnnotatedRun& sample) {
  std::vector<Scan>& scans = sample.run.scans;
  const auto all_series = sample.run.scansBySeries();
  std::vector<std::size_t> place(scans.size());  // within the scan's series
  for (const std::vector<std::uint32_t>& series : all_series) {
    for (std::size_t i = 0; i < series.size(); ++i) place[series[i]] = i;
  }
  std::vector<std::size_t> going_on(scans.size());  // EICs that have this scan and the one before
  for (std::size_t eic = 0; eic < sample.eics.size(); ++eic) {
    const auto points = sample.eics[eic];
    for (std::size_t i = 1; i < points.size(); ++i)
      going_on[points[i].scan] += place[points[i].scan] == place[points[i - 1].scan] + 1;
  }

  std::vector<Scan> empty;
  for (const std::vector<std::uint32_t>& series : all_series) {
    std::vector<double> pauses;
    for (std::size_t i = 1; i < series.size(); ++i) pauses.push_back(scans[series[i]].rt - scans[series[i - 1]].rt);
    if (pauses.empty()) continue;
    std::ranges::sort(pauses);
    const double usual = pauses[(pauses.size() - 1) / 2];
    for (std::size_t i = 1; i < series.size(); ++i) {
      const Scan& before = scans[series[i - 1]];
      const Scan& after = scans[series[i]];
      const std::int64_t skipped = after.number - before.number - 1;
      const double pause = after.rt - before.rt;
      if (skipped < 1 || pause <= kLongPause * usual || going_on[series[i]] >= kFewEics) continue;
      const double step = std::max(pause / static_cast<double>(skipped + 1), std::min(usual, pause / 2));
      empty.push_back({.number = before.number + 1, .rt = before.rt + step, .series = before.series});
      if (skipped > 1) empty.push_back({.number = after.number - 1, .rt = after.rt - step, .series = after.series});
    }
  }
  scans.insert(scans.end(), empty.begin(), empty.end());
  sortScans(scans, sample.eics.points);
}

}  // namespace mixtura
