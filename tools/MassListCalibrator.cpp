#include <mixtura/calibration/calibration_summary.h>
#include <mixtura/calibration/mass_calibration.h>
#include <mixtura/flags/input_flags.h>
#include <mixtura/io/calibrant_reader.h>
#include <mixtura/io/peak_table_writer.h>
#include <mixtura/io/results/calibration_tables.h>
#include <mixtura/openms/tool.h>

using namespace mixtura;

int main(int argc, const char** argv) {
  Tool tool({"MassListCalibrator", "Formulas",
             "Calibrates the m/z of each sample internally, with or without a list of calibrants.",
             "Without calibrants, the tool finds the smooth error curve on which the strong peaks have plausible "
             "formulas. The model of the curve is chosen by cross-validation.\n\n"
             "Where the evidence is too thin, where two curves fit alike, or where no model improves the masses, they "
             "stay as they are and the summary says so. Go on with FormulaAssigner."});
  std::vector<std::string> in;
  std::string calibrants;
  std::vector<std::string> ions;
  InputOptions input;
  CalibrationOptions options;
  Output out, residuals, summary;

  tool.input("in", in, kPeakInputFormats, "Peak lists or mass lists").required();
  tool.input("calibrants", calibrants, {"ref", "tsv", "csv", "txt", "xlsx"},
             "Known ions, as a Bruker reference list, a table of m/z or a list of formulas; without it the sample's "
             "own formulas are used");
  tool.output("out", out, {"tsv"}, "The calibrated peaks").required();
  tool.output("out_residuals", residuals, {"tsv"}, "The error of each calibrant peak, before and after");
  tool.output("out_summary", summary, {"tsv"}, "The outcome and the model for each sample");
  tool.option("max_ppm", options.max_ppm, "Largest error to correct (ppm)").range(0.5, 100);
  tool.option("ions", ions,
              "Ion types that the sample is known to have, and that neutral calibrants become. The usual ones are "
              "always considered");
  tool.option("min_calibrants", options.min_calibrants, "Fewest calibrant peaks with which a sample is corrected")
      .range(3, 100'000)
      .advanced();
  declareInputOptions(tool, input, true);

  return tool.run(argc, argv, [&](Report& report) {
    for (const std::string& name : ions) {
      if (name != "auto") options.ions.push_back(Ion::parse(name));
    }
    if (!calibrants.empty()) options.calibrants = readCalibrants(calibrants, {}, report, input.mz_column);
    PeakTable peaks = readPeaks(in, input, report);
    const std::vector<double> measured_mz = peaks.mz;
    const std::vector<Calibration> calibrations = calibrateMasses(peaks, options, report);
    recordCalibrations(peaks, measured_mz, calibrations);
    writePeakTable(peaks, *out);
    if (residuals) writeResidualTable(peaks, calibrations, *residuals);
    if (summary) writeCalibrationSummary(peaks, calibrations, *summary);
    summarizeCalibrations(peaks, calibrations, options, report);
  });
}
