#include <mixtura/numeric/robust.h>
#include <mixtura/spectra/series_finder.h>

#include <cmath>
#include <map>
#include <numeric>
#include <set>
#include <utility>

namespace mixtura {
namespace {

constexpr double kTypedStep = 0.01;        // operators give limits to two decimals at most
constexpr std::size_t kFewWindows = 32;    // published stitching methods have 7 to 21
constexpr std::size_t kMostGuessed = 256;  // bounds the time for a run whose ranges scatter
constexpr double kSameWindow = 0.5;        // stitched windows that overlap by half have 1/3 in common

// The outermost of n evenly spread peaks fall short of their window by 2/(n + 1) of it. With 20 that is a tenth, half
// of what is allowed.
constexpr double kPeaksThatShowLimits = 20;
constexpr double kLeastFilledShare = 0.8;

double widthOf(MzWindow window) {
  return window.high - window.low;
}

MzWindow hullOf(MzWindow a, MzWindow b) {
  return {std::min(a.low, b.low), std::max(a.high, b.high)};
}

bool isTyped(double limit) {
  return std::abs(std::remainder(limit, kTypedStep)) <= 1e-7 * limit;  // the rounding of a 32-bit float
}

bool looksLikeSetting(const std::vector<MzWindow>& windows, const Scan& scan) {
  const MzWindow all{windows.front().low, windows.back().high};
  const bool is_range_of_peaks = !scan.mz.empty() && std::abs(all.low - scan.mz.front()) < kTypedStep &&
                                 std::abs(all.high - scan.mz.back()) < kTypedStep;
  return isTyped(all.low) && isTyped(all.high) && !is_range_of_peaks;
}

/// Converters that lack the window often state each scan's first and last m/z in its place.
bool windowsAreSettings(const Run& run, const std::vector<StatedSeries>& stated) {
  std::size_t from_filter = 0;
  std::size_t settings = 0;
  std::set<std::vector<MzWindow>> distinct;
  for (std::size_t scan = 0; scan < stated.size(); ++scan) {
    const std::vector<MzWindow>& windows = stated[scan].series.windows;
    if (windows.empty()) continue;
    from_filter += stated[scan].from_filter;
    settings += looksLikeSetting(windows, run.scans[scan]);
    distinct.insert(windows);
  }
  const std::size_t half = stated.size() / 2;
  return from_filter > half || (settings > half && distinct.size() <= std::max(kFewWindows, half));
}

/// Scans whose ranges of m/z are alike.
struct RangeGroup {
  MzWindow hull;
  std::vector<std::size_t> scans;
};

std::vector<RangeGroup> groupRanges(const std::vector<std::optional<MzWindow>>& ranges) {
  std::vector<RangeGroup> groups;
  for (std::size_t scan = 0; scan < ranges.size(); ++scan) {
    if (!ranges[scan]) continue;
    auto group = std::ranges::find_if(
        groups, [&](const RangeGroup& other) { return sharedPart(other.hull, *ranges[scan]) >= kSameWindow; });
    if (group == groups.end()) group = groups.insert(group, {*ranges[scan]});
    if (groups.size() > kMostGuessed) return {};
    group->hull = hullOf(group->hull, *ranges[scan]);
    group->scans.push_back(scan);
  }
  return groups;
}

/// The range of a full scan also changes with what elutes. But it does so gradually, at one end, or in a few scans.
bool groupsAreWindows(const std::vector<RangeGroup>& groups, const std::vector<std::optional<MzWindow>>& ranges) {
  if (groups.size() < 2) return false;
  std::size_t scans = 0;
  std::size_t filled = 0;
  std::size_t largest = 0;
  MzWindow all = groups.front().hull;
  MzWindow common = all;
  double narrowest = widthOf(all);
  for (const auto& [hull, members] : groups) {
    scans += members.size();
    largest = std::max(largest, members.size());
    for (const std::size_t scan : members) filled += widthOf(*ranges[scan]) >= kLeastFilledShare * widthOf(hull);
    all = hullOf(all, hull);
    common = {std::max(common.low, hull.low), std::min(common.high, hull.high)};
    narrowest = std::min(narrowest, widthOf(hull));
  }
  const bool both_ends_move = std::min(common.low - all.low, all.high - common.high) > narrowest / 4;
  return both_ends_move && 10 * filled >= 9 * scans && 4 * largest <= 3 * scans;
}

void guessWindows(const Run& run, std::vector<StatedSeries>& stated) {
  std::vector<std::optional<MzWindow>> ranges(stated.size());
  std::vector<double> peak_counts;
  for (std::size_t scan = 0; scan < stated.size(); ++scan) {
    const std::vector<MzWindow> windows = std::exchange(stated[scan].series.windows, {});
    const std::vector<double>& mz = run.scans[scan].mz;
    if (mz.empty()) continue;
    ranges[scan] =
        windows.empty() ? MzWindow{mz.front(), mz.back()} : MzWindow{windows.front().low, windows.back().high};
    peak_counts.push_back(static_cast<double>(mz.size()));
  }
  const bool has_sim = std::ranges::any_of(stated, &StatedSeries::is_sim);
  if (!has_sim && !(quantile(std::move(peak_counts), 0.1) >= kPeaksThatShowLimits)) return;
  const std::vector<RangeGroup> groups = groupRanges(ranges);
  if (!groupsAreWindows(groups, ranges)) return;
  for (const auto& [hull, members] : groups) {
    const MzWindow window{std::floor(hull.low * 100) / 100, std::ceil(hull.high * 100) / 100};
    for (const std::size_t scan : members) stated[scan].series.windows = {window};
  }
}

/// A setting that tells no two scans apart only lengthens the names.
template <class Setting>
void forgetIfShared(std::vector<StatedSeries>& stated, Setting ScanSeries::* setting) {
  const auto differs = [&](const StatedSeries& one) { return one.series.*setting != stated.front().series.*setting; };
  if (std::ranges::any_of(stated, differs)) return;
  for (StatedSeries& one : stated) one.series.*setting = {};
}

}  // namespace

double sharedPart(MzWindow a, MzWindow b) {
  return a == b ? 1 : (std::min(a.high, b.high) - std::max(a.low, b.low)) / widthOf(hullOf(a, b));
}

void findSeries(Run& run, std::vector<StatedSeries> stated) {
  if (!windowsAreSettings(run, stated)) guessWindows(run, stated);

  // An empty scan often states nothing. It goes with the last scan before it that does, or else with the first.
  const auto is_blank = [&](std::size_t scan) {
    return run.scans[scan].mz.empty() && stated[scan].series.windows.empty();
  };
  std::size_t model = 0;
  while (model + 1 < stated.size() && is_blank(model)) ++model;
  for (std::size_t scan = 0; scan < stated.size(); ++scan) {
    if (!is_blank(scan)) {
      model = scan;
    } else if (stated[scan].series != ScanSeries()) {
      stated[scan].series.windows = stated[model].series.windows;
    } else {
      stated[scan] = stated[model];
    }
  }
  // Converters call a Q-TOF, or a Q Exactive, after its first part.
  if (!stated.empty() && stated.front().series.analyser == Analyser::Quadrupole) {
    forgetIfShared(stated, &ScanSeries::analyser);
  }
  forgetIfShared(stated, &ScanSeries::mobility);
  forgetIfShared(stated, &ScanSeries::source_volts);
  forgetIfShared(stated, &ScanSeries::function);

  run.series.clear();
  std::map<ScanSeries, std::uint32_t> number_of;
  for (std::size_t scan = 0; scan < stated.size(); ++scan) {
    const auto [entry, is_new] = number_of.try_emplace(stated[scan].series, run.series.size());
    if (is_new) run.series.push_back(entry->first);
    run.scans[scan].series = entry->second;
  }
}

}  // namespace mixtura
