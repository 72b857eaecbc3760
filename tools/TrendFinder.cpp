#include <mixtura/flags/input_flags.h>
#include <mixtura/flags/polymer_flags.h>
#include <mixtura/io/results/trend_writer.h>
#include <mixtura/io/unit_table.h>

using namespace mixtura;

namespace {

void declareTrendOptions(Tool& tool, TrendOptions& options) {
  tool.option("ppm", options.ppm, 0, "Largest error of a step (ppm of the heavier peak). 0: estimate from the data.")
      .range(0, 200);
  tool.option("min_length", options.min_length, "Fewest members of a trend.").min(2);
  tool.option("max_gap", options.max_gap, "Most members that may be missing in a row.").range(0, 10);
  tool.option("max_charge", options.max_charge, "Search the charges from 1 to this.").range(1, 20);
  tool.option("rt_tolerance", options.rt_tolerance,
              "Largest change in retention time for each unit (seconds). Unused for a list without times.")
      .min(0);
  tool.option("coelution", options.coelution, "Two retention times count as equal within this (seconds).")
      .min(0)
      .advanced();
  tool.option("end_group_ppm", options.end_group_ppm, 0,
              "Mass accuracy for the formulas of end groups (ppm). 0: as -ppm, but from 3 to 5.")
      .range(0, 100);
}

std::vector<RepeatUnit> untargetedUnits(std::span<const FeatureList> lists, std::span<const RepeatUnit> catalogue,
                                        std::size_t max_units, const Report& report) {
  std::vector<RepeatUnit> units;
  for (const FoundUnit& found : findRepeatUnits(lists, buildUnitLibrary({}, catalogue), {}, report).units) {
    if (found.relation.empty() && units.size() < max_units) units.push_back({found.unit.formula, found.unit.mass});
  }
  return units;
}

void summarise(std::span<const Trend> trends, std::span<const RepeatUnit> units, Report& report) {
  for (std::size_t unit = 0; unit < units.size(); ++unit) {
    std::size_t count = 0;
    std::size_t members = 0;
    std::size_t told = 0;
    for (const Trend& trend : trends) {
      if (trend.unit != unit) continue;
      ++count;
      members += trend.members.size();
      told += trend.end_groups.is_told ? 1 : 0;
    }
    report.note("  {}: {} trends of {} peaks, {} with an end group", units[unit].label(), count, members, told);
  }
}

}  // namespace

int main(int argc, const char** argv) {
  Tool tool({"TrendFinder",
             "Polymers",
             "Finds the series of peaks that lie one repeat unit apart, and their end groups.",
             "A trend is a chain of peaks one unit apart, which may have gaps. Where peaks have retention times, it "
             "elutes in one order and at a smoothly changing pace. Name the units, take them from RepeatUnitFinder, "
             "or give none and let the tool find them. The formula of a trend's end groups is reported where one is "
             "clearly the simplest and is unlikely to fit by chance; other candidates are listed.",
             {kConstellationPaper}});
  std::string in;
  Output out;
  Output out_members;
  UnitSelection selection;
  TrendOptions options;
  std::vector<std::string> ion_names;
  PeakSelection peaks;
  InputOptions input_options;
  tool.input("in", in, kPeakInputFormats, "A peak list, mass list or feature table.").required();
  tool.output("out", out, {"tsv"}, "One row for each trend, the longest first.").required();
  tool.output("out_members", out_members, {"tsv"}, "One row for each peak of each trend, for plots.");
  declareUnitSelection(tool, "units", "they are found as by RepeatUnitFinder", selection);
  declareTrendOptions(tool, options);
  tool.option("ions", ion_names,
              "The ions to try for end groups, such as [M+Na]+. Default: the adducts of H, NH4, Na and K, and the "
              "loss of H, as far as they fit the polarity.");
  declarePeakSelection(tool, peaks);
  declareInputOptions(tool, input_options, true);

  return tool.run(argc, argv, [&](Report& report) {
    const std::vector<RepeatUnit> catalogue = readUnitCatalogue(selection.catalogue_path, report);
    std::vector<RepeatUnit> units = selection.resolve(catalogue, report);
    std::vector<Ion> ions;
    ions.reserve(ion_names.size());
    for (const std::string& name : ion_names) ions.push_back(Ion::parse(name));
    const auto input = readFeatureFile(in, input_options, report);
    const FeatureTable& table = input->table();
    const std::vector<FeatureList> lists = selectPeaks(sortFeatures(table), peaks, report);
    if (selection.empty()) units = untargetedUnits(lists, catalogue, selection.max_found, report);
    const Polarity polarity = input_options.polarity != Polarity::Unknown ? input_options.polarity : table.polarity;
    if (ions.empty()) ions = polymerIons(polarity, options.max_charge);
    if (!options.ppm) options.ppm = estimateStepPpm(lists, units);

    const std::vector<Trend> trends = findTrends(lists, units, ions, options, report);
    report.note("{} peaks, {} units: {} trends, with steps within {:.2f} ppm.", table.size(), units.size(),
                trends.size(), *options.ppm);
    summarise(trends, units, report);
    writeTrends(table, trends, units, *out);
    if (out_members) writeTrendMembers(table, trends, units, *out_members);
  });
}
