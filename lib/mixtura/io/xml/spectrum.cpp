#include <mixtura/base/error.h>
#include <mixtura/base/selection.h>
#include <mixtura/io/xml/spectrum.h>
#include <mixtura/spectra/scan_filter.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace mixtura {
namespace {

void splitPairs(const std::vector<double>& pairs, Scan& scan) {
  if (pairs.size() % 2 != 0) fail(Fault::Corrupt, "the last m/z has no intensity.");
  scan.mz.resize(pairs.size() / 2);
  scan.intensity.resize(pairs.size() / 2);
  for (std::size_t i = 0; i < scan.mz.size(); ++i) {
    scan.mz[i] = pairs[2 * i];
    scan.intensity[i] = pairs[2 * i + 1];
  }
}

/// Bytes that were read with the wrong precision or byte order soon give a value that no instrument does.
void checkPoints(const Scan& scan) {
  constexpr double kLeastMz = 1e-3;
  constexpr double kGreatestMz = 1e8;
  for (std::size_t i = 0; i < scan.mz.size(); ++i) {
    const bool is_padding = scan.mz[i] == 0 || (scan.intensity[i] == 0 && std::isfinite(scan.mz[i]));
    if (std::isfinite(scan.intensity[i]) && (is_padding || (scan.mz[i] >= kLeastMz && scan.mz[i] <= kGreatestMz))) {
      continue;
    }
    fail(Fault::Corrupt, "a point has m/z {} and intensity {}.", scan.mz[i], scan.intensity[i]);
  }
}

}  // namespace

void FileSpectrum::addWindow(std::optional<double> low, std::optional<double> high) {
  constexpr std::size_t kMaxWindows = 1000;
  std::vector<MzWindow>& windows = stated.series.windows;
  if (!low || !high || *low < 0 || *low >= *high) return;
  const MzWindow window{*low, *high};
  const auto place = std::ranges::lower_bound(windows, window);
  if (place != windows.end() && *place == window) return;
  if (windows.size() == kMaxWindows) fail(Fault::Corrupt, "a scan has more than the limit of {} windows.", kMaxWindows);
  windows.insert(place, window);
}

void FileSpectrum::applyFilter() {
  if (filter.empty() || (ms_level > 1 && polarity != Polarity::Unknown)) return;
  ScanFilter parsed = parseScanFilter(filter);
  ScanSeries& series = stated.series;
  if (polarity == Polarity::Unknown) polarity = parsed.polarity;
  if (ms_level == kUnknownLevel) ms_level = parsed.ms_level.value_or(kUnknownLevel);
  if (parsed.series.analyser != Analyser::Unknown) series.analyser = parsed.series.analyser;
  if (!series.faims_volts) series.faims_volts = parsed.series.faims_volts;
  if (!series.mobility) series.mobility = parsed.series.mobility;
  if (series.function == 0) series.function = parsed.series.function;
  series.source_volts = parsed.series.source_volts;
  stated.from_filter = !parsed.series.windows.empty();
  if (stated.from_filter) series.windows = std::move(parsed.series.windows);
}

void FileSpectrum::decode(const std::string& path) {
  try {
    if (!pair_array.base64.empty()) {
      splitPairs(std::exchange(pair_array, {}).decode(2), scan);
    } else if (scan.mz.empty()) {
      scan.mz = std::exchange(mz_array, {}).decode();
      scan.intensity = std::exchange(intensity_array, {}).decodeBeside(scan.mz.size());
    }
    if (!sn_array.base64.empty()) sn = std::exchange(sn_array, {}).decodeBeside(scan.mz.size());
    checkPoints(scan);
  } catch (const Error& error) {
    fail(error.fault(), "{}, scan {}: {} Convert the raw file again.", path, scan.number, error.what());
  }

  if (has_mobilities || std::ranges::is_sorted(scan.mz)) return;
  std::vector<std::size_t> order(scan.mz.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [this](std::size_t point) { return scan.mz[point]; });
  selectPoints(order);
}

void FileSpectrum::selectPoints(const std::vector<std::size_t>& points) {
  selectRows(scan.mz, points);
  selectRows(scan.intensity, points);
  selectRows(sn, points);
}

}  // namespace mixtura
