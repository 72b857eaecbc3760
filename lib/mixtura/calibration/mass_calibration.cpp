#include <mixtura/base/error.h>
#include <mixtura/base/parallel.h>
#include <mixtura/calibration/calibrant_search.h>
#include <mixtura/calibration/error_curve.h>
#include <mixtura/calibration/mass_calibration.h>
#include <mixtura/numeric/robust.h>

#include <algorithm>
#include <array>
#include <map>

namespace mixtura {
namespace {

constexpr double kToleratedExcessPpm = 1;

/// Those of the user's ion types that fit the spectrum.
std::vector<Ion> ionsOf(const Spectrum& spectrum, const std::string& sample, const std::vector<Ion>& chosen) {
  if (chosen.empty() && spectrum.polarity == Polarity::Unknown) {
    fail(Fault::MissingParameter, "The polarity of sample '{}' is not known. Give -polarity, or -calibrants with m/z.",
         sample);
  }
  std::vector<Ion> ions;
  for (const Ion& ion : chosen) {
    if (ion.polarity() == (spectrum.polarity == Polarity::Unknown ? chosen[0].polarity() : spectrum.polarity))
      ions.push_back(ion);
  }
  if (ions.empty() && !chosen.empty()) {
    fail(Fault::IllegalParameter, "Sample '{}' is {}, but none of -ions is.", sample, polarityName(spectrum.polarity));
  }
  return ions;
}

CalibrantSearch findCalibrants(const Spectrum& spectrum, const std::string& sample, const CalibrationOptions& options) {
  if (!options.calibrants) return findOwnCalibrants(spectrum, ionsOf(spectrum, sample, options.ions), options.max_ppm);
  std::vector<Ion> ions;
  if (std::ranges::any_of(*options.calibrants,
                          [](const ReferenceIon& one) { return formulaToIonise(one).has_value(); })) {
    ions = ionsOf(spectrum, sample, options.ions);
    if (ions.empty()) ions.push_back(Ion::standard(spectrum.polarity));
  }
  return findListedCalibrants(spectrum, *options.calibrants, ions, options.max_ppm);
}

void describe(const Spectrum& spectrum, std::span<const CalibrantPeak> peaks, std::span<const MeasuredError> errors,
              const ErrorCurve& curve, Calibration& calibration) {
  calibration.model = curve.model;
  calibration.scatter_ppm = curve.scatter_ppm;
  double before = 0, after = 0, held_out = 0;
  for (std::size_t i = 0; i < peaks.size(); ++i) {
    const CalibrantPeak& peak = peaks[i];
    const Calibrant& calibrant = calibration.calibrants.emplace_back(
        Calibrant{spectrum.peak[peak.position], errors[i].mz, peak.reference_mz, peak.formula, peak.ion, errors[i].ppm,
                  curve.ppm(errors[i].mz), curve.held_out_ppm[i], curve.is_inlier[i]});
    if (!calibrant.is_inlier) continue;
    ++calibration.used;
    calibration.mz_min = std::fmin(calibration.mz_min, calibrant.mz);
    calibration.mz_max = std::fmax(calibration.mz_max, calibrant.mz);
    before += std::pow(calibrant.ppm_before, 2);
    after += std::pow(calibrant.ppm_before - calibrant.ppm_model, 2);
    held_out += std::pow(calibrant.ppm_held_out, 2);
  }
  calibration.rms_before_ppm = std::sqrt(before / calibration.used);
  calibration.rms_after_ppm = std::sqrt(after / calibration.used);
  calibration.rms_held_out_ppm = std::sqrt(held_out / calibration.used);
}

Calibration calibrate(const Spectrum& spectrum, const CalibrantSearch& found, const CalibrationOptions& options,
                      std::vector<double>& mz) {
  Calibration calibration{
      .sample = spectrum.sample, .polarity = spectrum.polarity, .rival_offsets = found.rival_offsets};
  if (!found.rival_offsets.empty()) calibration.status = CalibrationStatus::Ambiguous;
  if (std::ssize(found.peaks) < std::max(1, options.min_calibrants)) return calibration;
  std::vector<MeasuredError> errors;
  std::vector<double> sizes;
  for (const CalibrantPeak& peak : found.peaks) {
    const double measured = spectrum.mz[peak.position];
    errors.push_back(
        {measured, (measured / peak.reference_mz - 1) * 1e6, spectrum.intensity[peak.position], peak.group});
    sizes.push_back(std::abs(errors.back().ppm));
  }
  if (const double typical = quantile(std::move(sizes), 0.5); typical > options.max_ppm + kToleratedExcessPpm) {
    calibration.status = CalibrationStatus::BeyondMaxPpm;
    calibration.rms_before_ppm = typical;
    return calibration;
  }
  const ErrorCurve curve = fitErrorCurve(errors);
  describe(spectrum, found.peaks, errors, curve, calibration);
  calibration.status = curve.model == "none" ? CalibrationStatus::AlreadyCalibrated : CalibrationStatus::Calibrated;
  for (const std::uint32_t peak : spectrum.peak) mz[peak] /= 1 + curve.ppm(mz[peak]) * 1e-6;
  return calibration;
}

/// Beyond the calibrants, the curve is as likely to level off as to go on, and the scatter doubles within 100 Da.
double remainingError(const Calibration& calibration, double measured_mz, double mz) {
  const double scatter = std::max(calibration.scatter_ppm, 1e-4);
  const double beyond = std::max(calibration.mz_min - measured_mz, measured_mz - calibration.mz_max);
  if (!(beyond > 0)) return scatter;
  const Calibrant& edge =
      measured_mz < calibration.mz_min ? calibration.calibrants.front() : calibration.calibrants.back();
  return std::hypot(scatter * (1 + std::min(beyond / 100, 3.0)), ((measured_mz / mz - 1) * 1e6 - edge.ppm_model) / 2);
}

}  // namespace

std::string_view statusName(CalibrationStatus status) {
  constexpr std::string_view kNames[] = {"calibrated", "already_calibrated", "too_little_evidence", "beyond_max_ppm",
                                         "ambiguous"};
  return kNames[static_cast<int>(status)];
}

void recordCalibrations(PeakTable& peaks, const std::vector<double>& measured_mz,
                        const std::vector<Calibration>& calibrations) {
  std::map<std::pair<std::uint32_t, Polarity>, const Calibration*> of_spectrum;
  for (const Calibration& one : calibrations) of_spectrum[{one.sample, one.polarity}] = &one;
  std::array columns{TextColumn("uncalibrated_mz"), TextColumn(std::string(kCalibrationStatusColumn)),
                     TextColumn(std::string(kCalibrationErrorColumn))};
  for (std::size_t peak = 0; peak < peaks.size(); ++peak) {
    const Calibration& own =
        *of_spectrum.at({peaks.sample[peak], peaks.polarity.empty() ? Polarity::Unknown : peaks.polarity[peak]});
    columns[0].push_back(fmt::format("{:.8f}", measured_mz[peak]));
    columns[1].push_back(statusName(own.status));
    columns[2].push_back(std::isnan(own.scatter_ppm)
                             ? ""
                             : fmt::format("{:.4f}", remainingError(own, measured_mz[peak], peaks.mz[peak])));
  }
  // What an earlier calibration said no longer holds, but its m/z is the user's to keep.
  std::erase_if(peaks.extra, [](const TextColumn& old) { return isCalibrationColumn(old.name()); });
  for (TextColumn& old : peaks.extra) {
    if (old.name() != columns[0].name()) continue;
    std::string name = old.name();
    while (std::ranges::count(peaks.extra, name, &TextColumn::name) > 0) name.insert(0, "input_");
    TextColumn renamed(name);
    for (std::size_t peak = 0; peak < old.size(); ++peak) renamed.push_back(old[peak]);
    old = std::move(renamed);
  }
  std::ranges::move(columns, std::back_inserter(peaks.extra));
}

std::vector<Calibration> calibrateMasses(PeakTable& peaks, const CalibrationOptions& options, Report& report) {
  constexpr std::size_t kBatch = 8;
  const std::vector<Spectrum> spectra = splitIntoSpectra(peaks, Polarity::Unknown);
  std::vector<Calibration> calibrations(spectra.size());
  for (std::size_t first = 0; first < spectra.size(); first += kBatch) {
    report.progress("Calibrating", first, spectra.size());
    parallelFor(std::min(kBatch, spectra.size() - first), [&](std::size_t offset) {
      const Spectrum& spectrum = spectra[first + offset];
      const CalibrantSearch found = findCalibrants(spectrum, peaks.samples[spectrum.sample], options);
      calibrations[first + offset] = calibrate(spectrum, found, options, peaks.mz);
    });
  }
  return calibrations;
}

}  // namespace mixtura
