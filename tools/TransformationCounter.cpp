#include <mixtura/flags/evaluation_flags.h>
#include <mixtura/flags/input_flags.h>
#include <mixtura/io/assignment_reader.h>
#include <mixtura/io/studies/study_input.h>
#include <mixtura/io/studies/study_lists.h>
#include <mixtura/io/studies/transformation_tables.h>
#include <mixtura/study/unassigned_peaks.h>

#include <algorithm>

using namespace mixtura;

namespace {

AssignmentTable readMolecules(const std::vector<std::string>& in, const ImportOptions& import, Report& report) {
  if (allHoldFormulas(in, import)) {
    return readAssignments(openAssignmentFiles(in, import, report), {.required = {"mz"}}, report);
  }
  const PeakTable peaks = readPeaks(in, import.input, report);
  requireMassLists(peaks);
  return asUnassigned(peaks);
}

void summarize(const AssignmentTable& table, std::span<const TransformationCount> counts, Report& report) {
  std::size_t pairs = 0;
  double expected = 0;
  for (const TransformationCount& count : counts) {
    pairs += count.pairs;
    expected += count.expected;
  }
  const bool by_formula = std::ranges::any_of(counts, &TransformationCount::by_formula);
  report.note("Found {} pairs by {} in {} samples, where chance gives {:.0f}.", pairs, by_formula ? "formula" : "mass",
              table.samples.size(), expected);
  if (const auto unassigned = std::ranges::count(table.formula, kNoFormula); by_formula && unassigned > 0) {
    report.note("Left out {} rows without a formula; -by_mass takes them too.", unassigned);
  }
}

}  // namespace

int main(int argc, const char** argv) {
  Tool tool({.name = "TransformationCounter",
             .category = "Evaluation",
             .summary = "Counts the pairs of molecules in each sample that differ by a listed formula or mass.",
             .manual = "Assignments are paired by their formulas, and peak lists by their m/z. Beside each count "
                       "stands the number of pairs that chance would give. A pair shows a difference in composition, "
                       "and not that a reaction took place.\n\n"
                       "The edges are a network that Cytoscape imports as a table."});
  std::vector<std::string> in;
  std::string in_transformations;
  Output out, out_edges;
  TransformationOptions options;
  ImportOptions import;

  tool.input("in", in, kPeakInputFormats, std::string("Assignments ") + kAssignmentFormatsHelp + "; or mass lists")
      .required();
  tool.input("in_transformations", in_transformations, kTableInputFormats,
             "Differences to count in place of the installed ones, with a column formula (CH2, O-NH) or mass, and "
             "perhaps name");
  tool.output("out", out, {"tsv"}, "For each sample and transformation, the pairs found and those expected").required();
  tool.output("out_edges", out_edges, {"tsv"}, "One row a pair, from the lighter molecule to the heavier");
  tool.option("by_mass", options.by_mass, "Pair all peaks by their m/z, even where the input has formulas");
  tool.option("tolerance_mda", options.tolerance_mda, "Largest error of a difference that is matched by mass (mDa)")
      .range(0.001, 20);
  declareImportOptions(tool, import);

  return tool.run(argc, argv, [&](Report& report) {
    const std::vector<Transformation> transformations = readTransformations(in_transformations, report);
    const AssignmentTable table = readMolecules(in, import, report);
    const std::vector<SampleMolecules> samples = moleculesOfSamples(table, options);
    const std::vector<TransformationCount> counts = countTransformations(samples, transformations);
    writeTransformationCounts(table, counts, *out);
    if (out_edges) writeTransformationEdges(table, samples, transformations, *out_edges);
    summarize(table, counts, report);
  });
}
