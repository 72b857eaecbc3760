#include <mixtura/calibration/space_charge.h>
#include <mixtura/flags/eic_flags.h>
#include <mixtura/flags/input_flags.h>
#include <mixtura/io/corrected_run.h>
#include <mixtura/io/results/eic_tables.h>
#include <mixtura/io/xml/bruker_method.h>
#include <mixtura/openms/tool.h>

using namespace mixtura;

namespace {

std::optional<FrequencyCalibration> chooseCalibration(const std::string& method, std::optional<double> a, double b) {
  if (!method.empty() && (a || b != 0)) {
    fail(Fault::IllegalParameter, "Give either -in_method or -ledford_a and -ledford_b, not both.");
  }
  if (!a && b != 0) fail(Fault::MissingParameter, "-ledford_b needs -ledford_a.");
  if (a) return FrequencyCalibration::ledford(*a, b);
  if (!method.empty()) return readBrukerCalibration(method);
  return std::nullopt;
}

}  // namespace

int main(int argc, const char** argv) {
  Tool tool({"SpaceChargeRecalibrator",
             "Chromatography",
             "Removes the scan-to-scan drift of m/z from a GC or LC run, without reference masses.",
             "The more ions an FT-ICR cell holds, the higher their m/z appears. The tool follows each ion through the "
             "run, fits the shift of every scan, and takes it off all peaks. If the run has nearly empty scans, m/z is "
             "brought "
             "to its value at zero ion load; otherwise its mean is kept. A run without drift is left as it is.\n\n"
             "The correction is made in frequency where the instrument's constants are given, and otherwise in ppm. "
             "mzML output is a copy of the input with the corrected m/z. Go on with EICBuilder.",
             {kKairosPaper}});
  std::string in;
  std::string method;
  InputOptions input;
  SpaceChargeOptions options;
  std::optional<double> ledford_a;
  double ledford_b = 0;
  Output out, shifts;

  tool.input("in", in, kRunInputFormats, "The run, or a peak table with scans or times").required();
  tool.input("in_method", method, {"method", "xml"}, "Bruker apexAcquisition.method file, for its ML1, ML2 and ML3");
  tool.output("out", out, {"mzML", "tsv"}, "The corrected run").required();
  tool.output("out_shifts", shifts, {"tsv"}, "The shift of each scan, before and after");
  declareEicOptions(tool, options.eics);
  tool.option("ledford_a", ledford_a, 0, "A of m/z = A/f + B/f^2 (Hz); 0 where it is not known").min(0).advanced();
  tool.option("ledford_b", ledford_b, "B of m/z = A/f + B/f^2 (Hz^2); this is not Bruker's ML2").advanced();
  declareInputOptions(tool, input);

  return tool.run(argc, argv, [&](Report& report) {
    options.calibration = chooseCalibration(method, ledford_a, ledford_b);
    Run run = readRun(in, input, report);
    const std::vector<ScanShift> scan_shifts = correctSpaceCharge(run, options, report);
    writeCorrectedRun(in, input, run, scan_shifts, out.format(), *out, report);
    if (shifts) writeShiftTable(run, scan_shifts, *shifts);
  });
}
