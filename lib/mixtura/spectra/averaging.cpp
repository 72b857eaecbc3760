#include <mixtura/base/error.h>
#include <mixtura/eic/eic_builder.h>
#include <mixtura/eic/stitching.h>
#include <mixtura/model/peak_table.h>
#include <mixtura/spectra/averaging.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

namespace mixtura {
namespace {

struct MeanPeak {
  double mz = 0;
  double intensity = 0;
  std::size_t n_scans = 0;
  std::size_t covering_scans = 0;
};

/// A stretch of time.
struct Window {
  std::string sample;
  std::size_t scans = 0;
  double rt_sum = 0;
  std::map<std::uint32_t, std::size_t> scans_of_series;
  std::vector<MeanPeak> peaks;
};

/// Returns each scan's window.
std::vector<std::size_t> divideIntoWindows(const Run& run, std::optional<double> length, std::vector<Window>& windows) {
  std::vector<std::size_t> window_of_scan;
  double start = 0;
  for (const Scan& scan : run.scans) {
    if (length && std::isnan(scan.rt)) {
      fail(Fault::Incompatible, "{} has no times, so it cannot be averaged by -window. Use -average.", run.sample);
    }
    const double scan_start = length ? std::floor(scan.rt / *length) * *length : 0;
    if (windows.empty() || scan_start != start) {
      start = scan_start;
      windows.push_back({length ? fmt::format("{}_{:.10g}-{:.10g}s", run.sample, start, start + *length) : run.sample});
    }
    ++windows.back().scans;
    ++windows.back().scans_of_series[scan.series];
    windows.back().rt_sum += scan.rt;
    window_of_scan.push_back(windows.size() - 1);
  }
  return window_of_scan;
}

EicSet linkScans(const Run& run, std::optional<double> tolerance_ppm, Report& report) {
  if (run.scans.size() > 1) {
    EicResult linked = linkIons(run, {.tolerance_ppm = tolerance_ppm, .min_scans = 1}, report);
    report.note("{}: peaks within {:.3g} ppm count as one ion", run.sample, linked.tolerance_ppm);
    return std::move(linked.eics);
  }
  EicSet single_peaks;
  for (std::uint32_t peak = 0; peak < run.peakCount(); ++peak) single_peaks.add({{EicPoint{0, peak}}});
  return single_peaks;
}

/// The mean over the scans that could have shown the ion as the series of `seen` does: those of all series that differ
/// from it only in their windows, and that cover the ion or have it.
MeanPeak meanBeside(const SeriesShare& seen, std::span<const SeriesShare> shares, std::span<const ScanSeries> series,
                    const Window& window) {
  const ScanSeries settings = series[seen.series].withoutWindows();
  MeanPeak peak;
  for (const auto& [number, scans] : window.scans_of_series) {
    const auto share = std::ranges::find(shares, number, &SeriesShare::series);
    if (share == shares.end() && !series[number].covers(seen.weighted_mz / seen.intensity)) continue;
    if (series[number].withoutWindows() != settings) continue;
    peak.covering_scans += scans;
    if (share == shares.end()) continue;
    peak.mz += share->weighted_mz;
    peak.intensity += share->intensity;
    peak.n_scans += share->peaks;
  }
  peak.mz /= peak.intensity;
  peak.intensity /= static_cast<double>(peak.covering_scans);
  return peak;
}

/// Of the means at different settings, such as FAIMS voltages, the highest that occurs often enough.
std::optional<MeanPeak> meanOf(const Run& run, std::span<const EicPoint> points, const Window& window,
                               double min_occurrence) {
  const ScanSeries whole_run;
  const std::span<const ScanSeries> series = run.series.empty() ? std::span(&whole_run, 1) : std::span(run.series);
  const std::vector<SeriesShare> shares = sharesOfSeries(run, points);
  std::optional<MeanPeak> best;
  for (const SeriesShare& share : shares) {
    const MeanPeak peak = meanBeside(share, shares, series, window);
    if (100.0 * peak.n_scans < min_occurrence * peak.covering_scans) continue;
    if (!best || peak.intensity > best->intensity) best = peak;
  }
  return best;
}

MeanSpectrum spectrumOf(Window& window, Polarity polarity, bool with_time) {
  std::ranges::stable_sort(window.peaks, {}, &MeanPeak::mz);
  const double rt = with_time ? window.rt_sum / window.scans : std::numeric_limits<double>::quiet_NaN();
  MeanSpectrum spectrum{{window.sample, polarity, {{.number = kNoScan, .rt = rt}}}};
  for (const MeanPeak& peak : window.peaks) {
    spectrum.run.scans[0].mz.push_back(peak.mz);
    spectrum.run.scans[0].intensity.push_back(peak.intensity);
    spectrum.n_scans.push_back(peak.n_scans);
  }
  return spectrum;
}

}  // namespace

std::vector<MeanSpectrum> averageScans(const Run& run, const AveragingOptions& options, Report& report) {
  std::vector<Window> windows;
  const std::vector<std::size_t> window_of_scan = divideIntoWindows(run, options.window, windows);
  const EicSet ions = linkScans(run, options.tolerance_ppm, report);

  std::size_t mean_peaks = 0;
  std::size_t rare_peaks = 0;
  std::size_t weaker_peaks = 0;
  for (std::size_t ion = 0; ion < ions.size(); ++ion) {
    const std::span<const EicPoint> points = ions[ion];
    for (auto first = points.begin(), last = first; first != points.end(); first = last) {
      while (last != points.end() && window_of_scan[last->scan] == window_of_scan[first->scan]) ++last;
      Window& window = windows[window_of_scan[first->scan]];
      if (const std::optional<MeanPeak> peak = meanOf(run, {first, last}, window, options.min_occurrence)) {
        window.peaks.push_back(*peak);
        ++mean_peaks;
        weaker_peaks += last - first - peak->n_scans;
      } else {
        rare_peaks += last - first;
      }
    }
  }
  report.note(
      "{}: averaged {} scans into {} peaks in {} spectra; dropped {} peaks below -min_occurrence and {} unlinked",
      run.sample, run.scans.size(), mean_peaks, windows.size(), rare_peaks, run.peakCount() - ions.points.size());
  if (weaker_peaks > 0) {
    report.note("{}: not used: {} peaks of ions that are stronger in a series with other settings", run.sample,
                weaker_peaks);
  }

  std::vector<MeanSpectrum> spectra;
  spectra.reserve(windows.size());
  for (Window& window : windows) spectra.push_back(spectrumOf(window, run.polarity, options.window.has_value()));
  return spectra;
}

}  // namespace mixtura
