#include <mixtura/base/error.h>
#include <mixtura/base/text.h>
#include <mixtura/io/formula_list_reader.h>
#include <mixtura/io/share.h>
#include <mixtura/io/stated_formulas.h>
#include <mixtura/io/studies/study_lists.h>
#include <mixtura/io/table_reader.h>
#include <mixtura/io/text/column_names.h>

#include <algorithm>

namespace mixtura {
namespace {

/// A listed mass has at least three decimals, so it lies this close to that of its formula.
constexpr double kListedMassError = 0.001;

std::optional<std::size_t> columnAmong(const TableReader& reader, std::string_view keys) {
  for (const std::string_view key : split(keys, '|')) {
    for (std::size_t column = 0; column < reader.header().size(); ++column) {
      if (ColumnName(reader.header()[column]).isAmong(key)) return column;
    }
  }
  return std::nullopt;
}

RatioLimits limitsInCell(const TableReader& reader, std::size_t column) {
  const auto limits = RatioLimits::parse(reader.text(column));
  if (!limits) {
    reader.reject(quoteCell(reader.text(column)) +
                  " is no range. Write the lower limit first, as in (0.3, 0.55], where a square bracket includes its "
                  "limit.");
  }
  return *limits;
}

double positiveOrMissing(const TableReader& reader, std::optional<std::size_t> column) {
  const double value = column ? reader.number(*column) : NAN;
  return value > 0 ? value : NAN;
}

SuspectList suspectsOfBareList(const std::string& path, Report& report) {
  SuspectList list{{"formula"}};
  for (const Formula& formula : readFormulaList(path, {}, report)) {
    list.suspects.push_back({.formula = formula, .cells = {formula.toString()}});
  }
  return list;
}

/// `CH2`, or with what is lost behind a minus sign, `O-NH`. It leads to the heavier molecule.
std::optional<Formula> parseChange(std::string_view text) {
  const std::vector<std::string_view> sides = split(text, '-');
  if (sides.size() > 2) return std::nullopt;
  Formula change;
  for (std::size_t side = 0; side < sides.size(); ++side) {
    if (trim(sides[side]).empty()) continue;
    const auto atoms = Formula::tryParse(trim(sides[side]));
    if (!atoms) return std::nullopt;
    change.add(*atoms, side == 0 ? 1 : -1);
  }
  if (change.empty()) return std::nullopt;
  return change.mass() > 0 ? change : Formula().add(change, -1);
}

}  // namespace

CompoundClasses readCompoundClasses(const std::string& path, Report& report) {
  TableReader reader(path.empty() ? sharePath("compound_classes.tsv") : path, {}, report);
  const std::size_t name = reader.require("class"), oc = reader.require("oc"), hc = reader.require("hc");
  CompoundClasses classes;
  while (reader.next()) {
    if (reader.text(name).empty()) reader.reject("The class has no name. Give it one.");
    classes.push_back({std::string(reader.text(name)), limitsInCell(reader, oc), limitsInCell(reader, hc)});
  }
  if (classes.empty()) fail(Fault::Empty, "'{}' lists no class. Give one a row.", reader.path());
  return classes;
}

SuspectList readSuspects(const std::string& path, Report& report) {
  if (path.empty()) return {};
  TableReader reader(path, {}, report);
  const auto formula_column = findFormulaColumn(reader.header(), "");
  const auto mass_column = columnAmong(reader, "monoiso*mass|exactmass|neutralmass|mass");
  const auto mz_column = columnAmong(reader, "mz|moverz|precursormz");
  if (!formula_column && !mass_column && !mz_column) {
    if (!reader.header().empty() && parseStatedFormula(reader.header().front()))
      return suspectsOfBareList(path, report);
    fail(Fault::Incompatible, "'{}' needs a column 'formula', 'mass' (neutral) or 'mz'. It has {}.", path,
         reader.describeColumns());
  }
  SuspectList list;
  for (const std::string& name : reader.header()) {
    const bool is_distinct = !name.empty() && std::ranges::count(list.columns, name) == 0;
    list.columns.push_back(is_distinct ? name : fmt::format("{}_{}", name, list.columns.size() + 1));
  }
  std::size_t unread_formulas = 0;
  while (reader.next()) {
    Suspect& suspect = list.suspects.emplace_back();
    for (std::size_t i = 0; i < list.columns.size(); ++i) suspect.cells.emplace_back(reader.text(i));
    const bool states_formula = formula_column && !statesNoFormula(suspect.cells[*formula_column]);
    if (states_formula) suspect.formula = parseStatedFormula(suspect.cells[*formula_column]);
    if (suspect.formula) continue;
    suspect.mass = positiveOrMissing(reader, mass_column);
    suspect.mz = positiveOrMissing(reader, mz_column);
    if (std::isnan(suspect.mass) && std::isnan(suspect.mz)) {
      reader.reject("The suspect has no formula of known elements, no mass and no m/z. Give one, or remove the row.");
    }
    if (states_formula) ++unread_formulas;
  }
  if (list.suspects.empty()) fail(Fault::Empty, "'{}' lists no suspect. Give one a row.", path);
  if (unread_formulas > 0) {
    report.warn("'{}': {} formulas cannot be read, so those suspects are matched by mass.", path, unread_formulas);
  }
  return list;
}

std::vector<Transformation> readTransformations(const std::string& path, Report& report) {
  TableReader reader(path.empty() ? sharePath("transformations.tsv") : path, {}, report);
  const auto name_column = columnAmong(reader, "name|transformation");
  const auto formula_column = columnAmong(reader, "formula");
  const auto mass_column = columnAmong(reader, "mass|exactmass|massdifference|mf");
  if (!formula_column && !mass_column) {
    fail(Fault::Incompatible, "'{}' needs a header with a column 'formula' or 'mass'. It has {}.", reader.path(),
         reader.describeColumns());
  }
  std::vector<Transformation> list;
  std::size_t by_mass_alone = 0;
  while (reader.next()) {
    const std::string formula(formula_column ? reader.text(*formula_column) : "");
    Transformation entry{std::string(name_column ? reader.text(*name_column) : ""), parseChange(formula),
                         mass_column ? std::abs(reader.number(*mass_column)) : NAN};
    if (entry.change && std::abs(entry.change->mass() - entry.mass) > kListedMassError) entry.change.reset();
    if (entry.change) entry.mass = entry.change->mass();
    if (!(entry.mass > 0)) reader.reject("The row needs a mass, or a formula such as CH2 or O-NH. Give one of them.");
    if (!entry.change && !formula.empty()) ++by_mass_alone;
    if (entry.name.empty()) entry.name = formula.empty() ? fmt::format("{}", entry.mass) : formula;
    list.push_back(std::move(entry));
  }
  if (list.empty()) fail(Fault::Empty, "'{}' lists no transformation. Give one a row.", reader.path());
  if (by_mass_alone > 0) {
    report.warn("'{}': {} formulas cannot be read or disagree with the mass beside them, so that mass is used.",
                reader.path(), by_mass_alone);
  }
  return list;
}

}  // namespace mixtura
