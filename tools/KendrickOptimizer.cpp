#include <mixtura/flags/input_flags.h>
#include <mixtura/flags/polymer_flags.h>
#include <mixtura/io/results/kendrick_writer.h>
#include <mixtura/io/unit_table.h>

using namespace mixtura;

namespace {

/// Leaves the filter's defaults where nothing can be recommended.
void adoptRecommendation(const ParameterGrid& grid, KendrickOptions& options, Report& report) {
  if (grid.recommended) {
    const GridPoint& best = grid.points[*grid.recommended];
    options.kmd_tolerance = best.kmd_tolerance;
    options.rt_tolerance = best.rt_tolerance;
    options.min_signals = best.min_signals;
    report.note(
        "Recommended: -kmd_tolerance {} -rt_tolerance {} -min_signals {}. It removes {} polymer and {} matrix "
        "features, {} in all.",
        best.kmd_tolerance, best.rt_tolerance, best.min_signals, best.polymer, best.matrix, best.removed);
    return;
  }
  report.warn("No setting is recommended, and -out_ini holds the filter's defaults. {}",
              grid.polymer_features == 0 || grid.matrix_features == 0
                  ? "That takes both polymer and matrix features: give -in_polymer and -in_matrix, and check "
                    "-match_ppm and -match_rt."
                  : "None removes a larger share of the polymer than of the matrix: check -unit.");
}

}  // namespace

int main(int argc, const char** argv) {
  Tool tool({"KendrickOptimizer",
             "Polymers",
             "Tries 1,280 settings of the Kendrick mass filter on a spiked sample and recommends one.",
             "Measure the polymer alone, the matrix alone and the matrix spiked with the polymer. For each of 16 KMD "
             "tolerances, 16 retention time tolerances and 5 numbers of signals, the tool counts the polymer and the "
             "matrix features that the filter would remove from the spiked sample. It marks the best trade-offs and "
             "writes the recommended setting as an INI file for KendrickMassFilter. With one reference only, all "
             "other features stand in for the second.",
             {kKendrickFilterPaper}});
  std::string in;
  std::string in_polymer;
  std::string in_matrix;
  Output out;
  Output out_ini;
  std::string unit_name = "PEG";
  std::string catalogue_path;
  KendrickOptions options;
  ReferenceMatching matching;
  InputOptions input_options;
  tool.input("in", in, kPeakInputFormats, "The features of the matrix spiked with the polymer.").required();
  tool.input("in_polymer", in_polymer, kPeakInputFormats, "The features of the polymer alone.");
  tool.input("in_matrix", in_matrix, kPeakInputFormats, "The features of the matrix alone.");
  tool.output("out", out, {"tsv"}, "One row for each setting.").required();
  tool.output("out_ini", out_ini, {"ini"}, "The recommended setting, for KendrickMassFilter -ini.");
  tool.option("unit", unit_name, "The repeat unit: a name (PEG, PPG, PFAS, PDMS), a formula (C2H4O) or a mass in Da.");
  tool.choice("method", options.method,
              {{"kendrick", KendrickMethod::Kendrick}, {"published", KendrickMethod::Published}},
              "The filter's method. published gives the counts of the paper.");
  tool.option("match_ppm", matching.ppm,
              "Largest difference in m/z of a feature and its reference (ppm). Tables from one alignment are "
              "recognised and matched exactly.")
      .range(0, 1000);
  tool.option("match_rt", matching.rt_tolerance, "Largest difference in their retention times (seconds).").min(0);
  declareUnitCatalogue(tool, catalogue_path);
  declareInputOptions(tool, input_options, true);

  return tool.run(argc, argv, [&](Report& report) {
    const RepeatUnit unit = resolveUnit(unit_name, readUnitCatalogue(catalogue_path, report));
    const auto mixture = readFeatureFile(in, input_options, report);
    const std::vector<FeatureList> lists = sortFeatures(mixture->table());
    const std::size_t features = mixture->table().size();
    const auto shared_with = [&](const std::string& path) {
      if (path.empty()) return std::vector<bool>();
      return matchReference(lists, features, readFeatureFile(path, input_options, report)->table(), matching);
    };
    const std::vector<bool> polymer = shared_with(in_polymer);
    const std::vector<FeatureOrigin> origins = featureOrigins(features, polymer, shared_with(in_matrix));
    const ParameterGrid grid = exploreParameters(lists, origins, unit.mass, options.method, report);

    report.note("{} features, of which {} are polymer and {} matrix; {} settings for {}.", features,
                grid.polymer_features, grid.matrix_features, grid.points.size(), unit.label());
    adoptRecommendation(grid, options, report);
    writeParameterGrid(grid, *out);
    if (out_ini) writeFilterIni(unit, options, *out_ini);
  });
}
