#include <mixtura/base/error.h>
#include <mixtura/base/text.h>
#include <mixtura/io/stated_formulas.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <boost/algorithm/string/split.hpp>
#include <cmath>

namespace mixtura {
namespace {

constexpr double kMostAtoms = 20'000;

/// In order of preference, as lettersOf gives them.
constexpr std::string_view kFormulaHeaders[] = {
    "formula",    "molecularformula", "neutralformula",      "sumformula",      "mf",
    "molform",    "chemicalformula",  "chemformula",         "assignedformula", "ionformula",
    "molformula", "composition",      "elementalcomposition"};

/// The short names of solvents in the adduct lists of MS-DIAL, Progenesis and MZmine.
constexpr std::pair<std::string_view, std::string_view> kSolvents[] = {
    {"TFA", "CF3COOH"}, {"FA", "HCOOH"},   {"Hac", "CH3COOH"},   {"HAc", "CH3COOH"},
    {"ACN", "CH3CN"},   {"MeOH", "CH3OH"}, {"IsoProp", "C3H8O"}, {"DMSO", "C2H6OS"}};

std::string lettersOf(std::string_view name) {
  std::string letters = lowerCase(name);
  std::erase_if(letters, [](char c) { return c == ' ' || c == '_' || c == '.'; });
  return letters;
}

std::optional<int> parseAtomCount(std::string_view cell) {
  const auto count = statesNoFormula(cell) ? 0 : parseNumber(trim(cell));
  if (!count || *count < 0 || *count > kMostAtoms || *count != std::floor(*count)) return std::nullopt;
  return static_cast<int>(*count);
}

/// MIDAS leaves empty cells for the elements that a formula lacks.
std::optional<Formula> parseSymbolsAndCounts(std::string_view text) {
  const std::vector<std::string_view> cells = split(text, ',');
  Formula formula;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (trim(cells[i]).empty()) continue;
    const auto nuclide = nuclideOfHeader(trim(cells[i]));
    const auto count = ++i < cells.size() ? parseAtomCount(cells[i]) : std::nullopt;
    if (!nuclide || !count) return std::nullopt;
    formula.add(*nuclide, *count);
  }
  return formula;
}

/// An underscore stands before a count, as in `C_5 H_4`, or between elements, as in `H8_C6_Cc(-1)`, whose end is the
/// charge.
std::optional<Formula> parseWithUnderscores(std::string_view text) {
  std::string plain(text.substr(0, text.find("_Cc(")));
  const std::size_t first = plain.find('_');
  const bool precedes_counts = first != std::string::npos && plain.find_first_of("0123456789", first) == first + 1;
  std::ranges::replace(plain, '_', precedes_counts ? ',' : ' ');
  if (!precedes_counts) return Formula::tryParse(plain);
  std::ranges::replace(plain, ' ', ',');
  return parseSymbolsAndCounts(plain);
}

void addIons(std::string name, std::vector<Ion>& ions) {
  std::erase(name, ' ');
  if (name.starts_with("ION=")) name.erase(0, name.find('=') + 1);
  for (const auto& [abbreviation, formula] : kSolvents) boost::replace_all(name, abbreviation, formula);
  if (!name.starts_with('[')) {
    const std::size_t sign = std::min(name.find_last_not_of("+-") + 1, name.size());
    name = "[" + name.substr(0, sign) + "]" + name.substr(sign);
  }
  boost::replace_last(name, "]1", "]");
  const bool lacks_sign = name.ends_with(']') && name != "[M]";
  for (const std::string& spelling : lacks_sign ? std::vector{name + "+", name + "-"} : std::vector{name}) {
    try {
      ions.push_back(Ion::parse(spelling));
    } catch (const Error&) {  // NOLINT(bugprone-empty-catch): free text is no fault here, since the m/z tells the ion
    }
  }
}

std::string_view withoutCharge(std::string_view text) {
  for (const std::string_view radical_mark : {"•", "."}) {
    if (text.ends_with(radical_mark)) text.remove_suffix(radical_mark.size());
  }
  if (!text.ends_with('+') && !text.ends_with('-')) return text;
  text = text.substr(0, text.find_last_not_of("+-") + 1);
  // A number before the sign is the charge only where a bracket or a space sets it apart from the last count.
  const std::size_t before_number = text.find_last_not_of("0123456789");
  const bool set_apart =
      before_number != std::string_view::npos && (text[before_number] == ']' || text[before_number] == ' ');
  return set_apart ? text.substr(0, before_number + 1) : text;
}

/// Names a cell for a message.
struct Places {
  const std::string& path;
  std::span<const double> mz;
  std::span<const std::size_t> lines;

  [[nodiscard]] std::string of(const TextColumn& column, std::size_t row) const {
    return fmt::format("'{}'{}: '{}' in column '{}' at m/z {}", path,
                       lines.empty() ? "" : fmt::format(", line {}", lines[row]), column[row], column.name(), mz[row]);
  }
};

std::vector<Formula> readFormulaColumn(const TextColumn& column, const Places& places) {
  std::vector<Formula> formulas(column.size());
  for (std::size_t row = 0; row < column.size(); ++row) {
    if (statesNoFormula(column[row])) continue;
    auto formula = parseStatedFormula(column[row]);
    if (!formula) {
      fail(Fault::Corrupt,
           "{} is not a formula of known elements. Correct it, or name the right column with -formula_column.",
           places.of(column, row));
    }
    formulas[row] = std::move(*formula);
  }
  return formulas;
}

void addAtomColumn(const TextColumn& column, const Places& places, std::vector<Formula>& formulas) {
  const NuclideId nuclide = *nuclideOfHeader(column.name());
  for (std::size_t row = 0; row < column.size(); ++row) {
    const auto count = parseAtomCount(column[row]);
    if (!count) fail(Fault::Corrupt, "{} is not a number of atoms. Correct it.", places.of(column, row));
    if (*count > 0) formulas[row].add(nuclide, *count);
  }
}

}  // namespace

bool statesNoFormula(std::string_view cell) {
  constexpr std::string_view kWords[] = {"",    "-",    "0",    "na",         "n/a",     "#n/a",
                                         "nan", "null", "none", "unassigned", "unknown", "no hit"};
  cell = trim(cell);
  return std::ranges::any_of(kWords,
                             [&](auto word) { return word.size() == cell.size() && equalIgnoringCase(word, cell); });
}

std::optional<NuclideId> nuclideOfHeader(std::string_view name) {
  const std::size_t digits = name.find_first_of("0123456789");
  if (digits == 0 || digits == std::string_view::npos) return findNuclide(name);
  return findNuclide(fmt::format("{}{}", name.substr(digits), name.substr(0, std::min(digits, name.find('_')))));
}

std::optional<Formula> parseStatedFormula(std::string_view text) {
  if (text.find(',') != std::string_view::npos) return parseSymbolsAndCounts(text);
  std::string plain(withoutCharge(trim(text)));
  if (plain.find('_') != std::string::npos) return parseWithUnderscores(plain);
  std::ranges::replace(plain, '^', ' ');
  return Formula::tryParse(plain);
}

bool isOrganicFormula(std::string_view text) {
  if (text.find('C') == std::string_view::npos || text.find('H') == std::string_view::npos) return false;
  const auto formula = parseStatedFormula(text);
  return formula && formula->count("C") > 1 && formula->count("H") > 0;
}

std::vector<Ion> parseStatedIons(std::string_view text) {
  std::vector<std::string> names;
  boost::split(names, text, [](char c) { return c == ',' || c == ';' || c == '|'; });
  std::vector<Ion> ions;
  for (const std::string& name : names) addIons(name, ions);
  return ions;
}

std::optional<std::size_t> findFormulaColumn(std::span<const std::string> header, std::string_view wanted) {
  if (const auto exact = std::ranges::find(header, wanted); !wanted.empty() && exact != header.end()) {
    return exact - header.begin();
  }
  std::vector<std::string> letters(header.size());
  std::ranges::transform(header, letters.begin(), lettersOf);
  const std::string wanted_letters = lettersOf(wanted);
  const std::string_view only[] = {wanted_letters};
  for (const std::string_view name : wanted.empty() ? std::span<const std::string_view>(kFormulaHeaders) : only) {
    const auto found = std::ranges::find(letters, name);
    if (found != letters.end()) return found - letters.begin();
  }
  return std::nullopt;
}

std::vector<std::size_t> findAtomColumns(std::span<const std::string> header) {
  const auto counts_atoms = [](const std::string& name) { return nuclideOfHeader(name).has_value(); };
  auto first = std::ranges::find_if(header, [](const std::string& name) { return name == "C" || name == "12C"; });
  if (first == header.end()) return {};
  while (first != header.begin() && counts_atoms(first[-1])) --first;
  const auto last = std::find_if_not(first, header.end(), counts_atoms);
  if (std::none_of(first, last, [](const std::string& name) { return name == "H" || name == "1H"; })) return {};
  std::vector<std::size_t> columns;
  for (; first != last; ++first) columns.push_back(first - header.begin());
  return columns;
}

std::vector<Formula> takeFormulas(std::vector<TextColumn>& columns, std::string_view wanted, std::span<const double> mz,
                                  const std::string& path, std::span<const std::size_t> lines) {
  const Places places{path, mz, lines};
  std::vector<std::string> header;
  header.reserve(columns.size());
  for (const TextColumn& column : columns) header.push_back(column.name());
  const auto text_column = findFormulaColumn(header, wanted);
  const std::vector<std::size_t> atom_columns = findAtomColumns(header);
  if (!text_column && !wanted.empty()) {
    fail(Fault::Incompatible, "{} has no column '{}'. Besides m/z and intensity it has: {}.", path, wanted,
         join(header, ", "));
  }
  if (!text_column && atom_columns.empty()) {
    fail(Fault::Incompatible,
         "{} has no column 'formula' and no columns C and H. Assign formulas with FormulaAssigner first, or name the "
         "column with -formula_column.",
         path);
  }

  std::vector<Formula> formulas(mz.size());
  if (text_column) {
    formulas = readFormulaColumn(columns[*text_column], places);
  } else {
    for (const std::size_t column : atom_columns) addAtomColumn(columns[column], places, formulas);
  }
  if (!atom_columns.empty()) {
    const auto first = columns.begin() + static_cast<std::ptrdiff_t>(atom_columns.front());
    columns.erase(first, first + std::ssize(atom_columns));
  }
  return formulas;
}

}  // namespace mixtura
