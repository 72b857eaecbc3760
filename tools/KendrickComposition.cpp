#include <mixtura/flags/input_flags.h>
#include <mixtura/flags/polymer_flags.h>
#include <mixtura/io/results/kendrick_writer.h>
#include <mixtura/io/unit_table.h>

using namespace mixtura;

int main(int argc, const char** argv) {
  Tool tool({"KendrickComposition",
             "Polymers",
             "Counts the features and the intensity that lie in series of each known repeat unit.",
             "Runs the Kendrick mass filter with each of 18 units and removes nothing. The units fall into three "
             "categories: composition (homologues of the sample itself), contaminant (polymers) and source (solvent "
             "and salt clusters). Compare each count with n_chance, which a meaningless unit of nearly the same mass "
             "gives. Add units of your own with -unit_table.",
             {kKendrickFilterPaper}});
  std::string in;
  Output out;
  std::string catalogue_path;
  KendrickOptions options;
  InputOptions input_options;
  tool.input("in", in, kPeakInputFormats, "A feature table, mass list or peak list.").required();
  tool.output("out", out, {"tsv"}, "One row for each unit, by category.").required();
  declareUnitCatalogue(tool, catalogue_path);
  declareKendrickOptions(tool, options);
  declareInputOptions(tool, input_options, true);

  return tool.run(argc, argv, [&](Report& report) {
    const std::vector<RepeatUnit> units = readUnitCatalogue(catalogue_path, report);
    const auto input = readFeatureFile(in, input_options, report);
    const std::vector<FeatureList> lists = sortFeatures(input->table());
    const std::vector<UnitShare> shares = analyseComposition(input->table(), lists, units, options, report);
    writeUnitShares(shares, input->table().size(), *out);

    report.note("{} features, {} units. Features in series (and by chance):", input->table().size(), units.size());
    for (const UnitShare& share : shares) {
      if (share.features == 0) continue;
      report.note("  {} ({}): {} ({})", share.unit.label(), share.unit.category, share.features, share.chance_features);
    }
    warnOfMissingTimes(lists, options, report);
  });
}
