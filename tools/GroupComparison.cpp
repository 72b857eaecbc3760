#include <mixtura/flags/evaluation_flags.h>
#include <mixtura/flags/study_flags.h>
#include <mixtura/io/assignment_reader.h>
#include <mixtura/io/results/statistics_tables.h>
#include <mixtura/io/studies/comparison_tables.h>
#include <mixtura/io/studies/sample_table_reader.h>
#include <mixtura/io/studies/study_input.h>
#include <mixtura/io/studies/study_lists.h>

using namespace mixtura;

namespace {

void declareTests(Tool& tool, ComparisonOptions& options) {
  tool.option("group", options.group, "Column of the sample table whose values are the groups");
  tool.option("correlate", options.correlate, "Numeric columns of the sample table to correlate with, such as pH");
  declareNormalization(tool, options.normalization, "The matrix", "bp for assignments and sum for features");
  tool.option("min_found", options.min_found,
              "Least number of samples that must have a formula for it to be tested, or to be unique to a group")
      .min(1);
  tool.option("permutations", options.permutations, "Permutations of the PERMANOVA").range(99, 1000000);
  tool.option("seed", options.seed, "Seed of the permutations; the same seed gives the same p values").min(0);
}

Comparison compareFiles(const std::vector<std::string>& in, const ImportOptions& import, const SampleTable& sheet,
                        const ComparisonOptions& options, Report& report) {
  if (holdAssignments(in, import)) {
    const AssignmentTable table =
        readAssignments(openAssignmentFiles(in, import, report), columnsToCompare(options), report);
    return compareGroups(table, matchSamples(sheet, table.samples, report), options, report);
  }
  const std::unique_ptr<FeatureFile> file = readComparableFeatures(in.front(), import, centroid, report);
  return compareGroups(file->table(), matchSamples(sheet, file->table().samples, report), options, report);
}

}  // namespace

int main(int argc, const char** argv) {
  Tool tool({.name = "GroupComparison",
             .category = "Evaluation",
             .summary = "Tests whether groups of samples differ, as wholes and formula by formula.",
             .manual = "The sample table says which samples belong together. The groups are compared as wholes by "
                       "PERMANOVA and a test of dispersion on Bray-Curtis dissimilarities, and by their averages, "
                       "indices and class shares. Each formula gets a G-test on its presence, rank and t tests on its "
                       "intensity, and its rank correlation with numeric columns. All come with effect sizes and "
                       "Benjamini-Hochberg q values.\n\n"
                       "Blanks are left out. The tests take the samples as independent, so repeated measurements of "
                       "one sample overstate the evidence. A feature table, such as PeakAligner's, can take the place "
                       "of assignments."});
  std::vector<std::string> in;
  std::string in_samples, in_classes;
  Output out, out_tests, out_matrix;
  ComparisonOptions options;
  ImportOptions import;

  tool.input("in", in, kPeakInputFormats,
             std::string("Assignments ") + kAssignmentFormatsHelp + "; or one feature table")
      .required();
  declareSampleTable(tool, in_samples).required();
  declareCompoundClasses(tool, in_classes);
  tool.output("out", out, {"tsv"}, "One row a formula or feature: its tests, effect sizes and correlations").required();
  tool.output("out_tests", out_tests, {"tsv"}, "PERMANOVA, dispersion, and the tests of the summary quantities");
  tool.output("out_matrix", out_matrix, {"tsv"}, "The normalised intensities that were tested");
  declareTests(tool, options);
  declareImportOptions(tool, import);

  return tool.run(argc, argv, [&](Report& report) {
    const SampleTable sheet = readSampleTable(in_samples, report);
    options.classes = readCompoundClasses(in_classes, report);
    const Comparison comparison = compareFiles(in, import, sheet, options, report);
    writeTable(variableTable(comparison), *out);
    if (out_tests) writeTable(testTable(comparison), *out_tests);
    if (out_matrix) writeMatrix(comparison.abundances, *out_matrix);
  });
}
