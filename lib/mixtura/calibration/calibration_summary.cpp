#include <mixtura/calibration/calibration_summary.h>

#include <algorithm>

namespace mixtura {
namespace {

void warnOfFailure(const std::string& sample, const Calibration& calibration, const CalibrationOptions& options,
                   Report& report) {
  if (calibration.status == CalibrationStatus::BeyondMaxPpm) {
    report.warn("{}: m/z is unchanged, because it seems {:.0f} ppm off. Check the polarity, or raise -max_ppm.", sample,
                calibration.rms_before_ppm);
  } else if (calibration.status == CalibrationStatus::Ambiguous) {
    report.warn("{}: m/z is unchanged, because its error could be {}. {}", sample, calibration.rival_offsets,
                options.calibrants ? "More calibrants over a wider range of m/z would settle it."
                                   : "Known ions (-calibrants), the main ion type (-ions), a tighter -max_ppm or a "
                                     "wider range of m/z would settle it.");
  } else if (calibration.status == CalibrationStatus::TooLittleEvidence) {
    report.warn("{}: m/z is unchanged, because too few {} agree on one error curve. {}", sample,
                options.calibrants ? "calibrants" : "peaks with plausible formulas",
                options.calibrants ? "Check their polarity, or leave out -calibrants to use the sample's own formulas."
                                   : "Check the polarity and -ions, or give -calibrants.");
  }
}

}  // namespace

void summarizeCalibrations(const PeakTable& peaks, const std::vector<Calibration>& calibrations,
                           const CalibrationOptions& options, Report& report) {
  constexpr std::size_t kListedSamples = 20;
  for (const Calibration& calibration : calibrations) {
    const std::string& sample = peaks.samples[calibration.sample];
    warnOfFailure(sample, calibration, options, report);
    if (calibrations.size() > kListedSamples) continue;
    if (calibration.status == CalibrationStatus::AlreadyCalibrated) {
      report.note("{}: m/z is unchanged, because no model improves on its {:.3f} ppm RMS ({} calibrants).", sample,
                  calibration.rms_before_ppm, calibration.used);
    } else if (calibration.status == CalibrationStatus::Calibrated) {
      report.note(
          "{}: {:.3f} ppm RMS before, {:.3f} after on held-out calibrants ({} model, {} calibrants at m/z "
          "{:.0f} to {:.0f}).",
          sample, calibration.rms_before_ppm, calibration.rms_held_out_ppm, calibration.model, calibration.used,
          calibration.mz_min, calibration.mz_max);
    }
  }
  report.note("Calibrated {} of {} spectra. All {} peaks were written.",
              std::ranges::count(calibrations, CalibrationStatus::Calibrated, &Calibration::status),
              calibrations.size(), peaks.size());
}

}  // namespace mixtura
