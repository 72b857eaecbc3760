#include <mixtura/flags/input_flags.h>
#include <mixtura/flags/polymer_flags.h>
#include <mixtura/io/results/kendrick_writer.h>
#include <mixtura/io/unit_table.h>

#include <algorithm>

using namespace mixtura;

namespace {

void summarise(const FeatureTable& table, std::span<const RepeatUnit> units, std::span<const KendrickSeries> series,
               Report& report) {
  const std::size_t removed = countMembers(series);
  report.note("{} features: kept {}, removed {} in {} series.", table.size(), table.size() - removed, removed,
              series.size());
  for (std::size_t unit = 0; unit < units.size(); ++unit) {
    const std::span<const KendrickSeries> own = std::ranges::equal_range(series, unit, {}, &KendrickSeries::unit);
    report.note("  {}: {} features in {} series", units[unit].label(), countMembers(own), own.size());
  }
}

void writeFeatures(const FeatureTable& table, std::span<const KendrickSeries> series, const RepeatUnit& unit,
                   int divisor, const OutputFile& file) {
  const std::string label = divisor == 1 ? unit.label() : fmt::format("{}/{}", unit.label(), divisor);
  writeKendrickFeatures(table, series, baseMass(unit, {.fractional_base = divisor}), label, file);
}

}  // namespace

int main(int argc, const char** argv) {
  Tool tool({"KendrickMassFilter",
             "Polymers",
             "Removes polymers and other series of a repeat unit from a feature table or peak list.",
             "Two features are linked where they lie one repeat unit apart on the Kendrick scale and elute close "
             "together. Features that are linked into a large enough series are removed. Kept and removed features "
             "are written in the layout of the input, with all its columns and metadata, so the filter can stand "
             "between a feature finder and a linker, or serve to keep only the polymer.\n\n"
             "For LC-MS data, the method elution removes far fewer other compounds than the default. "
             "KendrickComposition and RepeatUnitFinder tell which units are present.",
             {kKendrickFilterPaper}});
  std::string in;
  Output out;
  Output out_removed;
  Output out_features;
  Output out_series;
  UnitSelection selection;
  KendrickOptions options;
  int plot_divisor = 1;
  InputOptions input_options;
  const Formats layouts{"tsv", "csv", "txt", "featureXML", "consensusXML"};
  tool.input("in", in, kPeakInputFormats, "A feature table, mass list or peak list.").required();
  tool.output("out", out, layouts, "The features that are kept, in the layout of the input.").required();
  tool.output("out_removed", out_removed, layouts, "The removed features in that layout, each with its series.");
  tool.output("out_features", out_features, {"tsv"},
              "Every feature with its Kendrick mass, KMD and series, for plots.");
  tool.output("out_series", out_series, {"tsv"}, "One row for each series.");
  declareUnitSelection(tool, "unit", "PEG is removed", selection);
  declareKendrickOptions(tool, options);
  tool.option("plot_divisor", plot_divisor,
              "A fractional base for -out_features alone. A number near the unit's mass (43 for PEG) spreads the "
              "series over the Kendrick plot.")
      .range(1, 1000)
      .advanced();
  declareInputOptions(tool, input_options, true);

  return tool.run(argc, argv, [&](Report& report) {
    if (selection.empty()) selection.names = {"C2H4O"};
    const auto units = selection.resolve(readUnitCatalogue(selection.catalogue_path, report), report);
    const auto input = readFeatureFile(in, input_options, report);
    const FeatureTable& table = input->table();
    const std::vector<FeatureList> lists = sortFeatures(table);
    const std::vector<KendrickSeries> series = findSeries(lists, units, options, report);
    summarise(table, units, series, report);
    warnOfMissingTimes(lists, options, report);
    warnOfNaturalHomologues(lists, units, series, options, report);

    writeKeptFeatures(*input, series, *out);
    if (out_removed) writeRemovedFeatures(*input, series, *out_removed);
    if (out_series) writeKendrickSeries(table, series, units, *out_series);
    if (out_features) {
      writeFeatures(table, series, units.empty() ? resolveUnit("CH2", {}) : units.front(),
                    options.fractional_base * plot_divisor, *out_features);
    }
  });
}
