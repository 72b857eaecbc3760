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
  std::vector<double> pauses;
  for (std::size_t i = 1; i < scans.size(); ++i) pauses.push_back(scans[i].rt - scans[i - 1].rt);
  if (pauses.empty()) return;
  std::ranges::sort(pauses);
  const double usual = pauses[(pauses.size() - 1) / 2];

  std::vector<std::size_t> going_on(scans.size());  // EICs that have this scan and the one before
  for (std::size_t eic = 0; eic < sample.eics.size(); ++eic) {
    const auto points = sample.eics[eic];
    for (std::size_t i = 1; i < points.size(); ++i)
      going_on[points[i].scan] += points[i].scan == points[i - 1].scan + 1;
  }
  for (std::size_t i = 1; i < going_on.size(); ++i) {
    const std::int64_t skipped = scans[i].number - scans[i - 1].number - 1;
    const double pause = scans[i].rt - scans[i - 1].rt;
    if (skipped < 1 || pause <= kLongPause * usual || going_on[i] >= kFewEics) continue;
    const double step = std::max(pause / static_cast<double>(skipped + 1), std::min(usual, pause / 2));
    scans.push_back({.number = scans[i - 1].number + 1, .rt = scans[i - 1].rt + step});
    if (skipped > 1) scans.push_back({.number = scans[i].number - 1, .rt = scans[i].rt - step});
  }
  sortScans(scans, sample.eics.points);
}

}  // namespace mixtura
