#include <mixtura/flags/input_flags.h>
#include <mixtura/flags/library_flags.h>
#include <mixtura/flags/study_flags.h>
#include <mixtura/workflow/commands.h>
#include <mixtura/workflow/methods_text.h>

#include <algorithm>

using namespace mixtura;
using namespace mixtura::workflow;

namespace {

constexpr const char* kManual =
    "Give it any mix of GC or LC runs, direct-infusion runs, peak lists and feature tables. It makes a mass list of "
    "each sample, calibrates it, finds its ion types and elements, assigns formulas, and filters, annotates and "
    "describes them. Every file is read before that work starts, and the summary has a line on the quality of each "
    "sample.\n\n"
    "A sample table is optional. Its column file names an input and sample gives it a name; without either, the first "
    "column holds the samples' names. A column type marks a blank. The other columns are yours, for -group, "
    "-correlate and -replicates.\n\n"
    "The results are those of the single tools. -out_methods lists their commands, from which you can go on where you "
    "need a setting that this tool does not have.";

struct Files {
  Output assignments, page, statistics, tests, differences, quality, unassigned, methods;

  [[nodiscard]] Outputs wanted() const {
    const auto file = [](const Output& output) { return output ? &*output : nullptr; };
    return {.assignments = file(assignments),
            .unassigned = file(unassigned),
            .statistics = file(statistics),
            .differences = file(differences),
            .tests = file(tests),
            .quality = file(quality),
            .page = file(page)};
  }
};

void declareFiles(Tool& tool, Settings& settings, Files& out) {
  tool.input("in", settings.in, kPeakInputFormats, "Runs, peak lists or feature tables").required();
  declareSampleTable(tool, settings.sample_table);
  tool.input("calibrants", settings.calibrants, {"ref", "tsv", "csv", "txt", "xlsx"},
             "Known ions to calibrate on; without them each sample's own formulas are used");
  tool.output("out", out.assignments, {"tsv"}, "The filtered assignments, with their compound classes").required();
  tool.output("out_page", out.page, {"html"}, "The explorer page");
  tool.output("out_statistics", out.statistics, {"tsv"}, "One row a sample: weighted averages, indices and diversity");
  tool.output("out_tests", out.tests, {"tsv"}, "PERMANOVA, dispersion and the tests of summary quantities");
  tool.output("out_differences", out.differences, {"tsv"}, "One row a formula: its tests and correlations");
  tool.output("out_quality", out.quality, {"tsv"}, "One row a sample: peaks, calibration, signal explained, warnings");
  tool.output("out_unassigned", out.unassigned, {"tsv"}, "The peaks that got no formula, and why");
  tool.output("out_methods", out.methods, {"txt"}, "A methods paragraph, its references and the equivalent commands");
}

void declareDesign(Tool& tool, Settings& settings) {
  tool.option("group", settings.group, "Column of the sample table whose groups are compared");
  tool.option("correlate", settings.correlate, "Numeric columns of the sample table to correlate the formulas with");
  tool.option(
          "blank_ratio", settings.blank_ratio,
          "A formula of the blanks stays in a sample where it is at least so many times as intense; 0: it never does")
      .min(0);
  tool.option("replicates", settings.replicates, "Column of the sample table that is equal for replicates");
  tool.option("min_replicates", settings.min_replicates, "Fewest replicates that must have a formula").min(1);
  tool.option("title", settings.title, "Heading of the page");
}

void declareSteps(Tool& tool, Settings& settings) {
  tool.choice(
      "acquisition", settings.acquisition,
      {{"auto", std::nullopt}, {"infusion", Acquisition::Infusion}, {"chromatography", Acquisition::Chromatography}},
      "Whether the scans of runs are averaged or linked into EICs; auto goes by whether a run's spectrum changes");
  tool.option("min_occurrence", settings.min_occurrence,
              "Least percentage of an infusion's scans that must have a peak")
      .range(0, 100)
      .advanced();
  tool.option("max_ppm", settings.max_ppm, "Largest mass error that the calibration corrects (ppm)").range(0.5, 100);
  tool.option("ppm", settings.assigner.ppm, 0, "Mass tolerance of formulas (ppm); 0 estimates it for each sample")
      .range(0, 100);
  tool.option("ions", settings.assigner.ions, "Ion types, such as [M-H]- [M+Cl]-, or auto to find them");
  tool.option("max_q", settings.assigner.max_q, "Greatest q-value (estimated share of wrong formulas)").range(0, 1);
  tool.option("ranges", settings.ranges,
              "Inclusive limits on numeric columns of the assignments, such as dbe_o=-10:10");
}

/// Those of the tool's flags that another tool has too, and that depart from the defaults which it has there.
std::vector<Parameter> departures(const Tool& tool, const Tool& other) {
  std::vector<Parameter> flags;
  for (const Parameter& plain : other.parameters()) {
    const Parameter& flag = *std::ranges::find(tool.parameters(), plain.name, &Parameter::name);
    if (flag.value != plain.value && flag.name != "sample_names") flags.push_back(flag);
  }
  return flags;
}

SharedFlags sharedFlags(const Tool& tool) {
  InputOptions input;
  LibraryRules rules;
  Tool reader({});
  Tool assigner({});
  declareInputOptions(reader, input, true);
  declareLibraryFlags(assigner, rules);
  return {departures(tool, reader), departures(tool, assigner)};
}

}  // namespace

int main(int argc, const char** argv) {
  Tool tool({.name = "MixtureWorkflow",
             .category = "Evaluation",
             .summary = "Takes a whole study from its files to formulas, statistics, tests and a page.",
             .manual = kManual,
             .papers = {kUltraMassExplorerPaper, kKairosPaper}});
  Settings settings;
  Files out;
  declareFiles(tool, settings, out);
  declareDesign(tool, settings);
  declareSteps(tool, settings);
  declareLibraryFlags(tool, settings.rules);
  declareInputOptions(tool, settings.input, true);

  return tool.run(argc, argv, [&](Report& report) {
    StudyPlan plan = planStudy(settings, report);
    const Findings findings = runStudy(plan, settings, out.wanted(), report);
    if (!out.methods) return;
    writeFile(*out.methods,
              methodsText(plan, settings, findings, equivalentCommands(plan, settings, sharedFlags(tool))));
  });
}
