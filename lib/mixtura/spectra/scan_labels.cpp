#include <mixtura/spectra/scan_labels.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace mixtura {

void makeNumbersDistinct(Run& run, Report& report) {
  std::set<std::int64_t> numbers;
  if (std::ranges::all_of(run.scans, [&](const Scan& scan) { return numbers.insert(scan.number).second; })) return;
  for (Scan& scan : run.scans) scan.number = static_cast<std::int64_t>(scan.index) + 1;
  report.warn("{}: scan numbers repeat, so the scans are numbered by their position in the file.", run.sample);
}

void fillMissingTimes(Run& run, Report& report) {
  std::vector<Scan>& scans = run.scans;
  const auto lacks_time = [](const Scan& scan) { return std::isnan(scan.rt); };
  if (std::ranges::all_of(scans, lacks_time)) return;

  // Converters give a scan that they could not read no time, or the time 0.
  bool has_started = false;
  for (Scan& scan : scans) {
    if (has_started && scan.rt == 0 && scan.mz.empty()) scan.rt = NAN;
    has_started |= scan.rt > 0;
  }
  if (const auto removed =
          std::erase_if(scans, [&](const Scan& scan) { return lacks_time(scan) && scan.mz.empty(); })) {
    report.note("{}: not used: {} empty scans without a time", run.sample, removed);
  }

  std::vector<std::size_t> timed;
  for (std::size_t scan = 0; scan < scans.size(); ++scan) {
    if (!lacks_time(scans[scan])) timed.push_back(scan);
  }
  if (timed.size() == scans.size() || timed.size() < 2) return;
  for (std::size_t scan = 0; scan < scans.size(); ++scan) {
    if (!lacks_time(scans[scan])) continue;
    const auto after = std::clamp(std::ranges::upper_bound(timed, scan), timed.begin() + 1, timed.end() - 1);
    const double share = (static_cast<double>(scan) - after[-1]) / static_cast<double>(*after - after[-1]);
    scans[scan].rt = std::lerp(scans[after[-1]].rt, scans[*after].rt, share);
  }
  report.warn("{}: {} scans have no time, so theirs was estimated from their neighbours.", run.sample,
              scans.size() - timed.size());
}

}  // namespace mixtura
