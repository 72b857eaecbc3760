#include <mixtura/calibration/mass_calibration.h>
#include <mixtura/flags/input_flags.h>
#include <mixtura/io/calibrant_reader.h>
#include <mixtura/io/results/calibration_tables.h>
#include <mixtura/openms/tool.h>

#include <algorithm>

using namespace mixtura;

namespace {

void warnOfFailure(const std::string& sample, const Calibration& calibration, const CalibrationOptions& options,
                   Report& report) {
  if (calibration.status == CalibrationStatus::BeyondMaxPpm) {
    report.warn("{}: m/z is unchanged, because it seems {:.0f} ppm off. Check the polarity, or raise -max_ppm.", sample,
                calibration.rms_before_ppm);
  } else if (calibration.status == CalibrationStatus::TooLittleEvidence) {
    report.warn("{}: m/z is unchanged, because too few {} agree on one error curve. {}", sample,
                options.calibrants ? "calibrants" : "homologous series",
                options.calibrants ? "Check their polarity, or leave out -calibrants to use homologous series."
                                   : "Check the polarity and -ions, or give -calibrants.");
  }
}

void summarize(const PeakTable& peaks, const std::vector<Calibration>& calibrations, const CalibrationOptions& options,
               Report& report) {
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

}  // namespace

int main(int argc, const char** argv) {
  Tool tool({"MassListCalibrator", "Formulas",
             "Calibrates the m/z of each sample internally, with or without a list of calibrants.",
             "Without calibrants, the tool finds the CH2 series in each spectrum and the smooth error curve on which "
             "they all have plain formulas. The model of the curve is chosen by cross-validation.\n\n"
             "Where the evidence is too thin, or no model improves the masses, they stay as they are and the summary "
             "says so. Go on with FormulaAssigner."});
  std::vector<std::string> in;
  std::string calibrants;
  std::vector<std::string> ions;
  InputOptions input;
  CalibrationOptions options;
  Output out, residuals, summary;

  tool.input("in", in, kPeakInputFormats, "Peak lists or mass lists").required();
  tool.input("calibrants", calibrants, {"ref", "tsv", "csv", "txt", "xlsx"},
             "m/z of known ions, as a Bruker reference list or a table; without it homologous series are used");
  tool.output("out", out, {"tsv"}, "The calibrated peaks").required();
  tool.output("out_residuals", residuals, {"tsv"}, "The error of each calibrant peak, before and after");
  tool.output("out_summary", summary, {"tsv"}, "The outcome and the model for each sample");
  tool.option("max_ppm", options.max_ppm, "Largest error to correct (ppm)").range(0.5, 100);
  tool.option("ions", ions,
              "Ions of the homologous series, the likeliest first; by default [M-H]- [M+Cl]-, or [M+H]+ [M]+ [M+Na]+");
  tool.option("min_calibrants", options.min_calibrants, "Fewest calibrant peaks with which a sample is corrected")
      .range(3, 100'000)
      .advanced();
  declareInputOptions(tool, input, true);

  return tool.run(argc, argv, [&](Report& report) {
    for (const std::string& name : ions) options.ions.push_back(Ion::parse(name));
    if (!calibrants.empty()) options.calibrants = readCalibrants(calibrants, {}, report);
    PeakTable peaks = readPeaks(in, input, report);
    const std::vector<double> measured_mz = peaks.mz;
    const std::vector<Calibration> calibrations = calibrateMasses(peaks, options, report);
    writeCalibratedPeaks(peaks, measured_mz, *out);
    if (residuals) writeResidualTable(peaks, calibrations, *residuals);
    if (summary) writeCalibrationSummary(peaks, calibrations, *summary);
    summarize(peaks, calibrations, options, report);
  });
}
