#include <mixtura/base/parallel.h>
#include <mixtura/base/text.h>
#include <mixtura/formula/spectrum.h>
#include <mixtura/model/stated_charges.h>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace mixtura {
namespace {

constexpr std::size_t kPolarities = 4;

template <class T>
std::vector<T> gather(const std::vector<T>& column, const std::vector<std::uint32_t>& rows) {
  std::vector<T> values;
  if (column.empty()) return values;
  values.reserve(rows.size());
  for (const std::uint32_t row : rows) values.push_back(column[row]);
  return values;
}

/// The cell of a spectrum's first peak. Another input's column is empty in the rows of this one.
std::string_view factOf(const Spectrum& spectrum, const PeakTable& peaks, std::string_view name) {
  const auto column = std::ranges::find(peaks.extra, name, &TextColumn::name);
  return column == peaks.extra.end() ? std::string_view() : (*column)[spectrum.peak[0]];
}

void fillColumns(Spectrum& spectrum, const PeakTable& peaks, const std::vector<int>& charges) {
  const auto order = [&](std::uint32_t a, std::uint32_t b) {
    if (peaks.mz[a] != peaks.mz[b]) return peaks.mz[a] < peaks.mz[b];
    return std::tuple(peaks.intensity[a], peaks.peak_id[a], a) < std::tuple(peaks.intensity[b], peaks.peak_id[b], b);
  };
  if (!std::ranges::is_sorted(spectrum.peak, order)) std::ranges::sort(spectrum.peak, order);
  spectrum.mz = gather(peaks.mz, spectrum.peak);
  spectrum.intensity = gather(peaks.intensity, spectrum.peak);
  spectrum.rt = gather(peaks.rt, spectrum.peak);
  // In a mass list, each row sums many scans.
  if (factOf(spectrum, peaks, "n_scans").empty()) spectrum.scan = gather(peaks.scan, spectrum.peak);
  spectrum.charges = gather(charges, spectrum.peak);
  if (const double first = parseNumber(factOf(spectrum, peaks, kCalibrationErrorColumn)).value_or(0); first > 0) {
    const TextColumn& errors = *std::ranges::find(peaks.extra, kCalibrationErrorColumn, &TextColumn::name);
    for (const std::uint32_t peak : spectrum.peak) {
      spectrum.calibration_error.push_back(std::clamp(parseNumber(errors[peak]).value_or(first), 0.0, 10.0));
    }
  }
  // A sample is the same alone and beside one with times.
  if (std::ranges::all_of(spectrum.rt, [](double time) { return std::isnan(time); })) spectrum.rt.clear();
}

}  // namespace

std::ranges::iota_view<std::size_t, std::size_t> Spectrum::within(double low, double high, std::size_t near) const {
  std::size_t from = near;
  std::size_t to = near;
  for (std::size_t step = 16; from > 0 && mz[from] >= low; step *= 4) from -= std::min(step, from);
  for (std::size_t step = 16; to < size() && mz[to] < low; step *= 4) to = std::min(to + step, size());
  const std::size_t begin = std::lower_bound(mz.data() + from, mz.data() + to, low) - mz.data();
  std::size_t end = begin;
  while (end < size() && mz[end] <= high) ++end;
  return std::views::iota(begin, end);
}

bool Spectrum::coelute(std::size_t a, std::size_t b, double rt_tolerance) const {
  if (!scan.empty() && scan[a] != kNoScan && scan[b] != kNoScan) return scan[a] == scan[b];
  return rt.empty() || !(std::abs(rt[a] - rt[b]) > rt_tolerance);
}

std::vector<Spectrum> splitIntoSpectra(const PeakTable& peaks, Polarity polarity) {
  std::vector<Spectrum> spectra(peaks.samples.size() * kPolarities);
  for (std::uint32_t row = 0; row < peaks.size(); ++row) {
    const Polarity own = polarity != Polarity::Unknown || peaks.polarity.empty() ? polarity : peaks.polarity[row];
    Spectrum& spectrum = spectra[peaks.sample[row] * kPolarities + static_cast<std::size_t>(own)];
    spectrum.sample = peaks.sample[row];
    spectrum.polarity = own;
    spectrum.peak.push_back(row);
  }
  std::erase_if(spectra, [](const Spectrum& spectrum) { return spectrum.peak.empty(); });
  const std::vector<int> charges = statedCharges(peaks);
  parallelFor(spectra.size(), [&](std::size_t i) { fillColumns(spectra[i], peaks, charges); });
  return spectra;
}

}  // namespace mixtura
