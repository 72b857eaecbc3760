#include <mixtura/flags/evaluation_flags.h>
#include <mixtura/flags/input_flags.h>

namespace mixtura {

void declareImportOptions(Tool& tool, ImportOptions& options) {
  tool.choice("polarity", options.input.polarity,
              {{"auto", Polarity::Unknown},
               {"positive", Polarity::Positive},
               {"negative", Polarity::Negative},
               {"neutral", Polarity::Neutral}},
              "Polarity of other software's assignments; auto takes it from the file, or from its formulas and m/z")
      .advanced();
  tool.option("formula_column", options.formula_column, "Header of the formulas in other software's table").advanced();
  tool.choice("formula_kind", options.formula_kind,
              {{"auto", FormulaKind::Auto}, {"neutral", FormulaKind::Neutral}, {"ion", FormulaKind::Ion}},
              "Whether other software's formulas are those of the molecules or of the ions; auto tells by the m/z")
      .advanced();
  tool.option("import_ions", options.ions,
              "Ion types of other software's assignments, the most likely first, such as [M+H]+ [M]+; by default the "
              "usual adducts and radical ions")
      .advanced();
  tool.choice("isotopologues", options.keep_isotopologues, {{"fold", false}, {"keep", true}},
              "Isotopologues among other software's assignments only give their intensity to the parent (fold), or "
              "also stay as rows with labelled formulas (keep)")
      .advanced();
  tool.option("sample_names", options.input.sample_names,
              "One name for each sample of other software's assignments, in place of the files' names")
      .advanced();
  declareColumnOptions(tool, options.input);
}

void declareRankCount(Tool& tool, NormalizationOptions& options) {
  tool.option("n_rank", options.largest_count, "Number of largest rows of a sample that sum_rank adds up")
      .min(1)
      .advanced();
}

void declareNormalization(Tool& tool, NormalizationOptions& options, std::string_view subject,
                          std::string_view otherwise) {
  auto choices = normalizationChoices();
  choices.insert(choices.begin(), {"auto", Normalization::AsInTable});
  tool.choice(
      "normalization", options.method, std::move(choices),
      fmt::format("{} is in {}; auto takes the input's rel_intensity if all samples were normalised alike, or else {}",
                  subject, kNormalizationHelp, otherwise));
  declareRankCount(tool, options);
}

}  // namespace mixtura
