#include <mixtura/flags/input_flags.h>
#include <mixtura/io/file_kind.h>
#include <mixtura/io/peak_table_writer.h>
#include <mixtura/io/results/import_writer.h>
#include <mixtura/io/run_writer.h>

#include <algorithm>
#include <iterator>

using namespace mixtura;

namespace {

struct Settings {
  std::vector<std::string> paths;
  InputOptions input;
  bool average = false;
  AveragingOptions averaging;
};

void declareAveraging(Tool& tool, Settings& settings) {
  tool.option("average", settings.average, "Average the scans of each direct-infusion run into one peak list.");
  tool.option("window", settings.averaging.window, 0,
              "Average the scans in windows of this length, in seconds; each window becomes a sample. 0: no windows.")
      .min(0);
  tool.option("min_occurrence", settings.averaging.min_occurrence,
              "When averaging, drop peaks that occur in less than this percentage of the scans that cover them.")
      .range(0, 100);
  tool.option("ppm", settings.averaging.tolerance_ppm, 0,
              "When averaging, the m/z tolerance between scans, in ppm. 0: estimated from the run.")
      .range(0, 1000)
      .advanced();
}

void importPeaks(const Settings& settings, const Output& out, Report& report, Survey* survey) {
  const auto holds_run = [](const std::string& path) { return isRun(recogniseFile(path)); };
  if (settings.average || settings.averaging.window) {
    std::vector<MeanSpectrum> spectra;
    forEachRun(settings.paths, settings.input, report, survey, [&](const Run& run) {
      std::ranges::move(averageScans(run, settings.averaging, report), std::back_inserter(spectra));
    });
    writeMeanSpectra(std::move(spectra), out.format(), *out);
  } else if (out.format() == "mzML" || std::ranges::all_of(settings.paths, holds_run)) {
    writeRuns(readRuns(settings.paths, settings.input, report, survey), out.format(), *out);
  } else {
    writePeakTable(readPeaks(settings.paths, settings.input, report, survey), *out);
  }
}

}  // namespace

int main(int argc, const char** argv) {
  Settings settings;
  Output out;
  Output out_density;
  Output out_tic;

  Tool tool({"PeakListImporter",
             "Input",
             "Reads runs, vendor peak lists and feature tables into one peak table or mzML file.",
             "Each file is recognised by its content: mzML, mzXML, featureXML, consensusXML, Bruker, Thermo and "
             "Predator exports, feature tables, and plain tables as text or xlsx. Only MS1 scans of one polarity are "
             "read, and profile data are centroided. Peaks can be trimmed by time, intensity and S/N, and the scans of "
             "a direct-infusion run can be averaged.\n\n"
             "The other tools read these formats themselves. Use this one to merge files, to average scans, or to "
             "look at the intensities before you choose a threshold.",
             {kKairosPaper}});
  tool.input("in", settings.paths, kPeakInputFormats, "Runs, peak lists or feature tables, gzipped or not.").required();
  tool.output("out", out, {"tsv", "mzML"},
              "The peaks of all files. mzML holds m/z, intensity, scan, time and polarity, but no further columns.")
      .required();
  tool.output("out_density", out_density, {"tsv"}, "The density of each sample's log intensities, with the threshold.");
  tool.output("out_tic", out_tic, {"tsv"},
              "The peak count and total intensity of each scan before and after trimming.");
  declareInputOptions(tool, settings.input, /*allow_neutral=*/true);
  declareAveraging(tool, settings);

  return tool.run(argc, argv, [&](Report& report) {
    Survey survey;
    importPeaks(settings, out, report, out_density || out_tic ? &survey : nullptr);
    if (out_density) writeDensityTable(survey, *out_density);
    if (out_tic) writeTicTable(survey, *out_tic);
  });
}
