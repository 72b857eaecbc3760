#include <mixtura/flags/evaluation_flags.h>
#include <mixtura/flags/study_flags.h>
#include <mixtura/io/studies/annotation_writer.h>
#include <mixtura/io/studies/study_input.h>
#include <mixtura/io/studies/study_lists.h>

using namespace mixtura;

int main(int argc, const char** argv) {
  Tool tool({.name = "FormulaAnnotator",
             .category = "Evaluation",
             .summary = "Adds compound classes, known formulas and matches to a suspect list to assignments.",
             .manual = "Every row is kept, and gets its compound class from the van Krevelen diagram, its aromaticity "
                       "class, and the lists of known formulas that hold it. None of these identifies a compound.\n\n"
                       "A suspect with a formula matches the rows of that formula, and by its mass the peaks that have "
                       "none. A suspect with only a mass or m/z matches any peak there. The list's own columns are "
                       "added to the rows that match. Peak lists without formulas can be searched for suspects too.",
             .papers = {kUltraMassExplorerPaper}});
  std::vector<std::string> in;
  std::string in_suspects, in_classes;
  Output out;
  AnnotationOptions options;
  ImportOptions import;

  tool.input("in", in, kPeakInputFormats, std::string("Assignments ") + kAssignmentFormatsHelp + "; or peak lists")
      .required();
  tool.input("in_suspects", in_suspects, kTableInputFormats,
             "Suspects, with a column formula (neutral), mass (neutral, monoisotopic) or mz, and any of your own");
  declareCompoundClasses(tool, in_classes);
  tool.output("out", out, {"tsv"}, "The input's rows with their annotations").required();
  tool.option("ppm", options.ppm, "Largest error of a suspect that is matched by mass (ppm)").range(0, 1000);
  tool.option("ions", options.ions,
              "Ion types as which suspects are looked for among peaks without a formula; by default [M+H]+ or [M-H]-");
  declareImportOptions(tool, import);

  return tool.run(argc, argv, [&](Report& report) {
    options.classes = readCompoundClasses(in_classes, report);
    options.suspects = readSuspects(in_suspects, report);
    options.polarity = import.input.polarity;
    if (in_suspects.empty() || allHoldFormulas(in, import)) {
      const std::vector<AssignmentFile> files = openAssignmentFiles(in, import, report);
      const AssignmentTable table = readAssignments(files, columnsToAnnotate(), report);
      writeAnnotatedRows(files, table, options.suspects, annotateFormulas(table, options, report), *out, report);
    } else {
      PeakTable peaks = readPeaks(in, import.input, report);
      const Annotations annotations = annotateFormulas(asUnassigned(peaks), options, report);
      writeAnnotatedPeaks(std::move(peaks), options.suspects, annotations, *out);
    }
  });
}
