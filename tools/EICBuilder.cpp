#include <mixtura/eic/eic_builder.h>
#include <mixtura/flags/eic_flags.h>
#include <mixtura/flags/input_flags.h>
#include <mixtura/io/results/eic_export.h>
#include <mixtura/io/results/eic_tables.h>
#include <mixtura/openms/tool.h>

#include <algorithm>
#include <numeric>

using namespace mixtura;

namespace {

void reportKept(const Run& run, const EicResult& result, const std::vector<KeptSignal>& kept, Report& report) {
  const std::vector<double> loads = ionLoads(run);
  const double total = std::accumulate(loads.begin(), loads.end(), 0.0);
  double kept_total = 0;
  for (const KeptSignal& scan : kept) kept_total += scan.intensity;
  const std::size_t peaks = run.peakCount();
  const std::size_t points = result.eics.points.size();
  report.note("Kept {} of {} peaks ({:.1f}%) and {:.1f}% of the TIC in {} EICs.", points, peaks, 100.0 * points / peaks,
              100 * kept_total / total, result.eics.size());
  report.note(
      "Dropped {} peaks without enough consecutive scans, {} far in time from the rest of their EIC, and {} "
      "that were a second peak in one scan ({} EICs needed this refining).",
      peaks - points - result.lone_peaks - result.rival_peaks - result.repeated_peaks, result.lone_peaks,
      result.rival_peaks, result.refined_eics);
  if (result.repeated_peaks > 0) {
    report.note("Dropped {} peaks of ions that are stronger in another scan series at the same time.",
                result.repeated_peaks);
  }
  if (kept_total < total / 2 && result.repeated_peaks < points / 2) {
    report.warn("Most of the signal is in no EIC. Try a lower -min_scans or a wider -ppm (see -out_distances).");
  }
}

void requireEnoughScans(const Run& run, const std::string& path, int min_scans, Report& report) {
  const auto series = run.scansBySeries();
  const std::size_t longest = std::ranges::max(series, {}, std::ranges::size).size();
  if (std::cmp_less(longest, min_scans)) {
    fail(Fault::Incompatible,
         "'{}' has {} MS1 scan(s){}, but an EIC needs {}. Lower -min_scans, or give a single spectrum directly to "
         "FormulaAssigner.",
         path, longest, series.size() > 1 ? " in its longest series" : "", min_scans);
  }
  const auto is_short = [min_scans](const auto& scans) { return !scans.empty() && std::ssize(scans) < min_scans; };
  if (const auto short_series = std::ranges::count_if(series, is_short)) {
    report.warn("{} scan series have fewer scans than -min_scans, and give no EICs.", short_series);
  }
}

void reportDrift(const Drift& drift, Report& report) {
  constexpr double kNotablePpm = 2;
  if (drift.shift_ppm.empty()) return;
  const auto [least, most] = std::ranges::minmax(drift.shift_ppm);
  if (most - least < kNotablePpm) return;
  report.note(
      "m/z drifts by {:.1f} ppm between scans. The linking allowed for that, but the outputs hold the measured "
      "m/z: run SpaceChargeRecalibrator first to correct it.",
      most - least);
}

}  // namespace

int main(int argc, const char** argv) {
  Tool tool({"EICBuilder",
             "Chromatography",
             "Links the peaks of a GC or LC run into extracted ion chromatograms and a mass list.",
             "Peaks are linked across scans by m/z alone, without bins, at a tolerance that is estimated from the run. "
             "One ion gives one EIC over the whole run, with all its isomers. Peaks that do not recur in enough "
             "consecutive scans are dropped as noise.\n\n"
             "The mass list has one row for each EIC, with its mean m/z and summed intensity. Give it to "
             "FormulaAssigner, and then the assignments and the EIC points to EICAnnotator.",
             {kKairosPaper}});
  std::string in;
  InputOptions input;
  EicOptions options;
  Output mass_list, points, features, chromatograms, tic, distances;

  tool.input("in", in, kRunInputFormats, "The run, or a peak table with scans or times").required();
  tool.output("out", mass_list, {"tsv"}, "Mass list, with one row for each EIC").required();
  tool.output("out_points", points, {"tsv"}, "The peaks of each EIC");
  tool.output("out_features", features, {"featureXML"}, "The EICs as features, for the feature linkers of OpenMS");
  tool.output("out_chromatograms", chromatograms, {"mzML"}, "The EICs as chromatograms");
  tool.output("out_tic", tic, {"tsv"}, "Total intensity of each scan, before and after");
  tool.output("out_distances", distances, {"tsv"}, "Distribution of the m/z distances between adjacent scans");
  declareEicOptions(tool, options);
  tool.option("follow_drift", options.follow_drift, "Allow for the shift that all peaks of a scan share when linking")
      .advanced();
  declareInputOptions(tool, input);

  return tool.run(argc, argv, [&](Report& report) {
    const Run run = readRun(in, input, report);
    requireEnoughScans(run, in, options.min_scans, report);
    const EicResult result = buildEics(run, options, report);
    const std::vector<KeptSignal> kept = keptSignal(run, result.eics);

    writeMassList(run, result, *mass_list);
    if (points) writeEicPoints(run, result.eics, *points);
    if (features) writeEicFeatures(run, result, *features);
    if (chromatograms) writeEicChromatograms(run, result, *chromatograms);
    if (tic) writeTicTable(run, kept, *tic);
    if (distances) writeDistanceTable(run, result, *distances);

    report.note("Tolerance: {:.2f} ppm{}.", result.tolerance_ppm, options.tolerance_ppm ? ", as given" : "");
    reportKept(run, result, kept, report);
    reportDrift(result.drift, report);
  });
}
