#include <mixtura/base/error.h>
#include <mixtura/base/text.h>
#include <mixtura/io/calibrant_reader.h>
#include <mixtura/io/formula_list_reader.h>
#include <mixtura/io/table_reader.h>
#include <mixtura/io/text/cell_number.h>
#include <mixtura/io/text/peak_layout.h>
#include <mixtura/io/text/peak_rows.h>
#include <mixtura/io/text/row_stream.h>

#include <algorithm>
#include <optional>

namespace mixtura {
namespace {

/// `separators` count as spaces.
std::vector<std::string> wordsOf(std::string_view line, std::string_view separators) {
  std::string text(line.substr(0, line.find('#')));

  std::ranges::replace_if(text, [&](char c) { return separators.find(c) != std::string_view::npos; }, ' ');
  text += '\n';
  Row row;
  row.split(text, Separator::Spaces);
  return row.cells();
}

std::optional<double> parseMz(std::string word) {
  std::ranges::replace(word, ',', '.');
  const auto mz = word.find('.') == std::string::npos ? std::nullopt : parseNumber(word);
  return mz && *mz >= kMinMz && *mz <= kMaxMz ? mz : std::nullopt;
}

/// Names may hold spaces and numbers: the m/z is the decimal number before a charge, or else the first.
std::optional<ReferenceIon> parseReference(const std::vector<std::string>& words) {
  const auto has_charge_after = [&](std::size_t i) {
    return i + 1 < words.size() && words[i + 1].find_first_of("+-") != std::string::npos && parseCharge(words[i + 1]);
  };
  std::optional<std::size_t> at;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (parseMz(words[i]) && (!at || (has_charge_after(i) && !has_charge_after(*at)))) at = i;
  }
  if (!at) return std::nullopt;
  ReferenceIon ion{join({words.begin(), words.begin() + *at}, " "), *parseMz(words[*at])};
  if (has_charge_after(*at)) ion.charge = *parseCharge(words[++*at]);
  if (*at + 1 < words.size() && formOf(words[*at + 1]) == CellForm::Text) ion.formula = words[*at + 1];
  return ion;
}

/// Empty where the first line that is no comment holds no m/z, and so is a header or title.
std::optional<std::vector<ReferenceIon>> readReferenceList(const std::string& path, const TextOptions& options,
                                                           Report& report) {
  RowStream lines(path, options, report);
  std::vector<ReferenceIon> ions;
  while (lines.next(Separator::Tab)) {
    const auto words = wordsOf(lines.row().raw(), ";");
    if (words.empty()) continue;
    auto ion = parseReference(words);
    if (!ion) ion = parseReference(wordsOf(lines.row().raw(), ";,"));
    if (!ion && ions.empty()) return std::nullopt;
    if (!ion) {
      fail(Fault::Corrupt, "'{}', line {}: {} holds no m/z. Write name, m/z and charge, or start the line with #.",
           path, lines.line(), quoteCell(lines.row().raw()));
    }
    ions.push_back(*ion);
  }
  if (ions.empty()) fail(Fault::Empty, "'{}' lists no calibrants.", path);
  return ions;
}

std::vector<ReferenceIon> readReferenceTable(const std::string& path, const TextOptions& options,
                                             const std::string& mz_column, Report& report) {
  TableReader table(path, options, report);
  Report about_intensities_and_times;
  const InputOptions columns{.text = options, .mz_column = mz_column, .rt_unit = TimeUnit::Seconds};
  PeakLayout layout = findPeakLayout(table, columns, Intensities::Optional, about_intensities_and_times);
  layout.intensity.reset();
  const auto text = [&](std::optional<std::size_t> column) { return std::string(column ? table.text(*column) : ""); };
  const auto name = table.find("name");
  auto formula = table.find("ion formula");
  for (const char* other : {"formula", "molecular formula", "sum formula", "neutral formula"}) {
    if (!formula) formula = table.find(other);
  }

  std::vector<ReferenceIon> ions;
  for (PeakRows rows(table, layout, report); rows.next();) {
    const std::string charge = text(layout.charge);
    const bool is_signed = charge.find_first_of("+-") != std::string::npos;
    ions.push_back({text(name), rows.mz(), is_signed ? parseCharge(charge).value_or(0) : 0, text(formula)});
  }
  if (ions.empty()) fail(Fault::Empty, "'{}' lists no calibrants.", path);
  return ions;
}

/// Empty where the file is no list of formulas.
std::optional<std::vector<ReferenceIon>> readReferenceFormulas(const std::string& path, const TextOptions& options,
                                                               Report& report) {
  try {
    std::vector<ReferenceIon> ions;
    for (const Formula& formula : readFormulaList(path, options, report))
      ions.push_back({.formula = formula.toString()});
    return ions;
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace

std::vector<ReferenceIon> readCalibrants(const std::string& path, const TextOptions& options, Report& report,
                                         const std::string& mz_column) {
  Report first_try{.on_progress = report.on_progress};
  auto ions = readReferenceList(path, options, first_try);
  if (ions) {
    report.warnings.insert(report.warnings.end(), first_try.warnings.begin(), first_try.warnings.end());
    return std::move(*ions);
  }
  try {
    return readReferenceTable(path, options, "", report);
  } catch (const Error&) {
    ions = readReferenceFormulas(path, options, report);
    if (ions) return std::move(*ions);
    if (mz_column.empty()) throw;
    return readReferenceTable(path, options, mz_column, report);
  }
}

}  // namespace mixtura
