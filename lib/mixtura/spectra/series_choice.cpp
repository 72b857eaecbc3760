#include <mixtura/base/error.h>
#include <mixtura/base/text.h>
#include <mixtura/spectra/scan_filter.h>
#include <mixtura/spectra/series_choice.h>
#include <mixtura/spectra/series_finder.h>

#include <cmath>
#include <map>

namespace mixtura {
namespace {

constexpr std::size_t kListedSeries = 40;  // a screenful

enum class SeriesUse { Used, NotNamed, LesserAnalyser, Repeat };

std::string_view reasonFor(SeriesUse use) {
  if (use == SeriesUse::NotNamed) return "; not used: not in -series";
  if (use == SeriesUse::LesserAnalyser) return "; not used: another analyser resolves better";
  return use == SeriesUse::Repeat ? "; not used: taken for fragments or a lock mass" : "";
}

std::vector<SeriesUse> namedUses(const Run& run, std::span<const std::string> wanted) {
  std::vector<SeriesUse> uses(run.series.size(), SeriesUse::NotNamed);
  for (const std::string& word : wanted) {
    const double number = parseNumber(word).value_or(0);
    if (number < 1 || number > static_cast<double>(uses.size()) || number != std::floor(number)) {
      fail(Fault::IllegalParameter,
           "-series takes numbers from 1 to {} for {}, not '{}'. Leave it out to see the list.", uses.size(),
           run.sample, word);
    }
    uses[static_cast<std::size_t>(number) - 1] = SeriesUse::Used;
  }
  return uses;
}

/// Whether `series` scans the same ions as `plain`, but with more energy in the source or in a later function. Waters
/// puts fragments and the lock mass after the survey scans, and older converters call all three MS1.
bool repeats(const ScanSeries& series, const ScanSeries& plain) {
  if (std::pair(series.source_volts, series.function) <= std::pair(plain.source_volts, plain.function)) return false;
  if (series.analyser != plain.analyser || series.faims_volts != plain.faims_volts) return false;
  return series.windows.empty() || plain.windows.empty() || sharedPart(series.windows[0], plain.windows[0]) > 0.5;
}

std::vector<SeriesUse> defaultUses(const Run& run, const std::vector<std::vector<std::uint32_t>>& scans) {
  const Analyser best = std::ranges::max(run.series, {}, &ScanSeries::analyser).analyser;
  std::vector<SeriesUse> uses(run.series.size(), SeriesUse::Used);
  for (std::size_t one = 0; one < uses.size(); ++one) {
    const ScanSeries& series = run.series[one];
    if (series.analyser != best && series.analyser != Analyser::Unknown) {
      uses[one] = SeriesUse::LesserAnalyser;
    } else if (series.source_volts > 0 || series.function > 1) {
      for (std::size_t other = 0; other < std::min(uses.size(), kListedSeries); ++other) {
        const bool take_turns = scans[one].front() < scans[other].back() && scans[other].front() < scans[one].back();
        if (take_turns && repeats(series, run.series[other])) uses[one] = SeriesUse::Repeat;
      }
    }
  }
  return uses;
}

/// Numbers the others in order of their first scans.
void dropEmptySeries(Run& run) {
  std::vector<ScanSeries> used;
  std::map<std::uint32_t, std::uint32_t> new_number;
  for (Scan& scan : run.scans) {
    const auto [entry, is_new] = new_number.try_emplace(scan.series, used.size());
    if (is_new) used.push_back(std::move(run.series[scan.series]));
    scan.series = entry->second;
  }
  run.series = std::move(used);
}

void listSeries(const Run& run, const std::vector<std::vector<std::uint32_t>>& scans,
                const std::vector<SeriesUse>& uses, Report& report) {
  for (std::size_t one = 0; one < std::min(uses.size(), kListedSeries); ++one) {
    const double start = run.scans[scans[one].front()].rt;
    const double end = run.scans[scans[one].back()].rt;
    report.note("{}: series {}, {}: {} scans{}{}", run.sample, one + 1, scanSeriesName(run.series[one]),
                scans[one].size(), std::isnan(start) ? "" : fmt::format(" from {:.1f} to {:.1f} s", start, end),
                reasonFor(uses[one]));
  }
  if (uses.size() > kListedSeries) {
    report.note("{}: {} more series, of which {} are used", run.sample, uses.size() - kListedSeries,
                std::count(uses.begin() + kListedSeries, uses.end(), SeriesUse::Used));
  }
  if (std::ranges::count(uses, SeriesUse::Repeat) > 0) {
    report.warn(
        "{}: several scan series take turns over the same m/z, and those taken for fragments or a lock mass were left "
        "out. -series chooses others from the list in the summary.",
        run.sample);
  }
}

}  // namespace

void chooseSeries(Run& run, std::span<const std::string> wanted, Report& report) {
  if (run.scans.empty() || run.series.empty()) return;
  dropEmptySeries(run);
  const std::vector<std::vector<std::uint32_t>> scans = run.scansBySeries();
  const std::vector<SeriesUse> uses = wanted.empty() ? defaultUses(run, scans) : namedUses(run, wanted);
  if (run.series != std::vector<ScanSeries>(1)) listSeries(run, scans, uses, report);

  std::erase_if(run.scans, [&uses](const Scan& scan) { return uses[scan.series] != SeriesUse::Used; });
  dropEmptySeries(run);
}

}  // namespace mixtura
