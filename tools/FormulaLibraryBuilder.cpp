#include <mixtura/flags/input_flags.h>
#include <mixtura/flags/library_flags.h>
#include <mixtura/formula/library_entries.h>
#include <mixtura/formula/stored_library.h>
#include <mixtura/io/formula_list_reader.h>
#include <mixtura/io/library_file.h>
#include <mixtura/io/results/library_table.h>

#include <algorithm>

#include <optional>

using namespace mixtura;

namespace {

constexpr const char* kManual =
    "Builds a library from a preset, from your own element ranges and rules, or from a list of formulas. The file "
    "records its rules, so that a study can be archived and shared with the very formulas that it used; the table "
    "shows every entry.\n\n"
    "FormulaAssigner needs a library file only for a list of formulas. It takes the same library flags as this tool "
    "and gives the same result without a file, also for libraries that are too large to build.";

std::unique_ptr<FormulaLibrary> libraryFromRules(const LibraryRules& rules, double max_entries) {
  const FormulaSpace space(rules);
  if (const double entries = estimateEntries(space); entries > max_entries) {
    fail(Fault::IllegalParameter,
         "The library {} is too large to build: an estimated {:.0f} entries (up to {:.3g} GB), against a limit of "
         "{:.0f}. Narrow -elements or the mass range, or raise -max_entries. FormulaAssigner takes the same flags and "
         "needs no library file.",
         space.name(), entries, entries * recordSize(space) / 1e9, max_entries);
  }
  return generateLibrary(rules);
}

void writeLibrary(const FormulaLibrary& library, const Output& out, const Output& out_table, Report& report) {
  const FormulaSpace& space = library.space();
  std::optional<LibraryFileWriter> file;
  std::optional<LibraryTableWriter> table;
  if (out) file.emplace(space, *out);
  if (out_table) table.emplace(space, *out_table);
  std::size_t entries = 0;
  std::size_t molecules = 0;
  forEachSlice(library, [&](const LibrarySlice& slice) {
    entries += slice.entries.size();
    molecules += std::ranges::count_if(slice.entries, [&](const auto& entry) { return space.isMolecule(entry.atoms); });
    if (file) file->add(slice.entries);
    if (table) table->add(slice.entries);
    report.progress("Building the library", static_cast<std::size_t>(100 * slice.done), 100);
  });
  if (molecules == 0) {
    fail(Fault::IllegalParameter, "No formula obeys the rules of {}. Widen -elements or the mass range.", space.name());
  }
  if (file) file->close();
  if (table) table->close();
  report.note("Library {}: {} entries ({} formulas and {} isotopologues)", space.name(), entries, molecules,
              entries - molecules);
}

}  // namespace

int main(int argc, const char** argv) {
  std::string in_formulas;
  Output out;
  Output out_table;
  LibraryRules rules;
  TextOptions text;
  int max_entries = 100'000'000;

  Tool tool({"FormulaLibraryBuilder",
             "Formulas",
             "Builds a library of molecular formulas for FormulaAssigner.",
             kManual,
             {kUltraMassExplorerPaper}});
  tool.input(
      "in_formulas", in_formulas, kTableInputFormats,
      "Your own neutral formulas, one a line or in a column 'formula', to use instead of a preset and its rules.");
  tool.output("out", out, {"mxlib"}, "The library, for FormulaAssigner's -library_file.");
  tool.output("out_table", out_table, {"tsv"}, "Every entry as a table (about 80 bytes each: 0.3 GB for nom).");
  declareLibraryFlags(tool, rules);
  tool.option("max_entries", max_entries, "Refuse a library that is estimated to have more entries.").min(1).advanced();
  declareTextOptions(tool, text);

  return tool.run(argc, argv, [&](Report& report) {
    if (rules.findsElements())
      fail(Fault::IllegalParameter,
           "-elements auto needs peaks. Give it to FormulaAssigner, or name the elements here.");
    if (!out && !out_table) fail(Fault::MissingParameter, "An output is required. Give -out, -out_table or both.");
    if (in_formulas.empty()) {
      writeLibrary(*libraryFromRules(rules, max_entries), out, out_table, report);
      return;
    }
    const std::vector<Formula> formulas = readFormulaList(in_formulas, text, report);
    report.note("Read {} formulas; a repeated one is entered once", formulas.size());
    if (rules != LibraryRules()) report.warn("The library flags were not used: -in_formulas is taken as it is.");
    writeLibrary(*listLibrary(formulas), out, out_table, report);
  });
}
