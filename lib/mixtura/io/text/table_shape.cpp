#include <mixtura/base/text.h>
#include <mixtura/io/stated_formulas.h>
#include <mixtura/io/text/column_names.h>
#include <mixtura/io/text/preview.h>
#include <mixtura/io/text/table_shape.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <span>

namespace mixtura {
namespace {

using Names = std::vector<std::string>;
using Rows = std::span<const PreviewRow>;

constexpr std::size_t kColumnsSearchedForMz = 256;

Names cellsOf(const PreviewRow& line, Separator separator) {
  Row row;
  row.split(line.raw, separator);
  return row.cells();
}

/// Puts together the words of names such as `Peak Height`, `I %` and `RT (min)`.
Names joinWords(const Names& words) {
  Names names;
  for (const std::string& word : words) {
    const bool is_unit = word.starts_with('(') || word.starts_with('[');
    if (!names.empty() && (is_unit || ColumnName(names.back() + word).isKnown())) {
      names.back() += " " + word;
    } else {
      names.push_back(word);
    }
  }
  return names;
}

/// Names may hold spaces even where spaces are the separator. The reading that gives `width` names is the right one.
Names namesOf(const PreviewRow& row, Separator separator, std::size_t width) {
  if (!isSpaces(separator)) return cellsOf(row, separator);
  Names words = cellsOf(row, Separator::Spaces);
  if (words.size() > kColumnsSearchedForMz) return words;
  std::vector<Names> readings = {cellsOf(row, Separator::WideSpaces), joinWords(words), words};
  if (!words.empty() && words.front() == "#")
    readings.insert(readings.begin() + 2, joinWords({words.begin() + 1, words.end()}));
  for (const Names& names : readings) {
    if (names.size() == width) return names;
  }
  return readings[readings[0].size() > 1 ? 0 : 1];
}

template <class Measure>
std::size_t medianOfRowsWithNumbers(Rows rows, Measure measure) {
  std::vector<std::size_t> values;
  for (const PreviewRow& row : rows) {
    if (row.numbers > 0) values.push_back(row.*measure);
  }
  std::ranges::sort(values);
  return values.empty() ? 0 : values[values.size() / 2];
}

class HeaderSearch {
 public:
  HeaderSearch(const Preview& preview, std::string_view known_column)
      : preview_(preview),
        rows_(preview.rows),
        known_column_(known_column),
        usual_numbers_(medianOfRowsWithNumbers(rows_, &PreviewRow::numbers)),
        usual_width_(medianOfRowsWithNumbers(rows_, &PreviewRow::width)) {}

  [[nodiscard]] std::optional<std::size_t> header() const {
    if (const auto row = lastRowNamingMz()) return row;
    if (const auto row = rowNamingFormulas()) return row;
    if (const auto row = fullestRowOfText()) return row;
    if (equalIgnoringCase(rows_.front().cells.front(), "sample")) return 0;  // the other names are numbers
    return std::nullopt;
  }

  /// In a table without a header.
  [[nodiscard]] std::size_t firstDataRow() const {
    const auto starts_data = [&](const PreviewRow& row) { return isData(row) || row.hasNumberAt(0); };
    const auto first = std::ranges::find_if(rows_, starts_data);
    return first == rows_.end() ? 0 : first - rows_.begin();
  }

  [[nodiscard]] Names names(std::size_t row) const { return namesOf(rows_[row], preview_.separator, usual_width_); }

 private:
  /// Title rows may hold a number or two.
  [[nodiscard]] bool isData(const PreviewRow& row) const { return 2 * row.numbers > usual_numbers_; }

  [[nodiscard]] std::optional<std::size_t> mzColumn(std::size_t row) const {
    const Names spaced_names = isSpaces(preview_.separator) ? names(row) : Names();
    const Names& cells = isSpaces(preview_.separator) ? spaced_names : rows_[row].cells;
    std::optional<std::pair<int, std::size_t>> best;
    for (std::size_t column = 0; column < std::min(cells.size(), kColumnsSearchedForMz); ++column) {
      const std::string& name = cells[column];
      if (name.empty() || isNumber(formOf(name))) continue;
      if (equalIgnoringCase(name, known_column_)) return column;
      if (!best && !rows_[row].hasNumberAt(0) && parseMatrixHeading(name)) return column;
      const auto rank = ColumnName(name).rankAs(ColumnRole::Mz);
      if (rank && (!best || *rank < best->first)) best = {*rank, column};
    }
    return best ? std::optional(best->second) : std::nullopt;
  }

  /// The last row that names an m/z column before numbers appear in that column.
  [[nodiscard]] std::optional<std::size_t> lastRowNamingMz() const {
    std::optional<std::size_t> header;
    std::size_t column = 0;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const PreviewRow& row = rows_[i];
      if (header && isData(row)) {
        const bool may_be_shifted = isSpaces(preview_.separator) || row.size == rows_[*header].size + 1;
        if (row.hasNumberAt(column) || may_be_shifted) return header;
      }
      if (const auto found = mzColumn(i)) {
        header = i;
        column = *found;
      }
    }
    const bool has_no_rows = header == rows_.size() - 1 && rows_.back().filled > rows_.front().filled;
    return has_no_rows ? header : std::nullopt;
  }

  /// The samples of a cross table may be named by numbers.
  [[nodiscard]] std::optional<std::size_t> rowNamingFormulas() const {
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (rows_[i].width >= usual_width_ && findFormulaColumn(rows_[i].cells, "")) return i;
      if (isData(rows_[i])) break;
    }
    return std::nullopt;
  }

  /// Of equally full rows it is the last before the data, unless the table has no sign of title rows.
  [[nodiscard]] std::optional<std::size_t> fullestRowOfText() const {
    const bool first_wins = preview_.isRectangular() || usual_numbers_ == 0;
    std::optional<std::size_t> best;
    for (std::size_t i = 0; i < rows_.size() && !isData(rows_[i]); ++i) {
      if (rows_[i].numbers > 0 || !fitsData(i)) continue;
      if (!best || rows_[i].filled > rows_[*best].filled || (rows_[i].filled == rows_[*best].filled && !first_wins)) {
        best = i;
      }
    }
    return best;
  }

  [[nodiscard]] bool fitsData(std::size_t row) const {
    if (usual_width_ <= 1) return true;
    return isSpaces(preview_.separator) ? names(row).size() == usual_width_ : rows_[row].filled >= 2;
  }

  const Preview& preview_;
  Rows rows_;
  std::string_view known_column_;
  std::size_t usual_numbers_;
  std::size_t usual_width_;
};

/// R writes row names without a name for their column. They differ from each other, and are quoted, text or 1, 2, 3 …
bool hasRowNames(Rows body, const Names& header, Separator separator) {
  const std::string first_key = ColumnName(header.front()).key;
  if (first_key.empty() || first_key == "no" || first_key == "index" || first_key == "id") return false;
  std::set<std::string_view> names;
  bool has_decimal_points = false;
  for (const PreviewRow& row : body) {
    const std::string& name = row.cells[0];
    const bool is_quoted_integer = row.raw.starts_with('"') && row.forms[0] == CellForm::Unmarked;
    const bool is_name =
        is_quoted_integer || row.forms[0] == CellForm::Text || name == std::to_string(names.size() + 1);
    if (row.size != header.size() + 1 || !is_name || !names.insert(name).second) return false;
    has_decimal_points = has_decimal_points || std::ranges::count(row.forms, CellForm::Point) > 0;
  }
  const bool may_be_split_numbers =
      separator == Separator::Comma && !has_decimal_points && !parseMatrixHeading(header.front());
  return !may_be_split_numbers &&
         std::ranges::any_of(body, [&](const PreviewRow& row) { return row.width > header.size(); });
}

void countText(std::string_view cell, ColumnProfile& column) {
  // Once a column has shown other text, it is not worth parsing.
  constexpr std::size_t kOtherTexts = 20;
  if (++column.texts > 2 * (column.clock_times + column.formulas) + kOtherTexts) return;
  column.clock_times += parseClockTime(cell).has_value();
  column.formulas += isOrganicFormula(cell);
}

std::vector<ColumnProfile> countForms(Rows body) {
  std::vector<ColumnProfile> columns;
  for (const PreviewRow& row : body) {
    columns.resize(std::max(columns.size(), row.forms.size()));
    for (std::size_t i = 0; i < row.forms.size(); ++i) {
      if (row.forms[i] == CellForm::Text) countText(row.cells[i], columns[i]);
      if (isNumber(row.forms[i])) ++columns[i].numbers;
      if (row.forms[i] == CellForm::Point) columns[i].has_decimal_points = true;
      if (row.forms[i] == CellForm::Comma) columns[i].has_decimal_commas = true;
    }
  }
  for (ColumnProfile& column : columns) column.missing = body.size() - column.texts - column.numbers;
  return columns;
}

DecimalMark decimalMarkOf(const TableShape& shape) {
  bool points = false;
  bool commas = false;
  for (std::size_t i = 0; i < std::min(shape.columns.size(), shape.header.size()); ++i) {
    if (!shape.columns[i].isNumeric() || equalIgnoringCase(shape.header[i], "sample")) continue;
    points = points || shape.columns[i].has_decimal_points;
    commas = commas || shape.columns[i].has_decimal_commas;
  }
  if (points == commas) return DecimalMark::Auto;
  return points ? DecimalMark::Point : DecimalMark::Comma;
}

void measure(Rows body, std::size_t index, DecimalMark table_mark, ColumnProfile& column) {
  const char mark = table_mark == DecimalMark::Comma || column.has_decimal_commas ? ',' : '.';
  std::optional<double> previous;
  for (const PreviewRow& row : body) {
    if (!row.hasNumberAt(index)) continue;
    const auto value = parseNumber(withDecimalPoint(row.cells[index], mark).value_or(row.cells[index]));
    if (!value) continue;
    if (*value != std::floor(*value)) ++column.fractions;
    if (value == previous) ++column.repeats;
    column.smallest = std::min(column.smallest, *value);
    column.largest = std::max(column.largest, *value);
    previous = value;
  }
}

/// Columns without a name count as far as the header's separators go and the rows have values.
std::size_t widthOf(const TableShape& shape, const PreviewRow& first, Rows body) {
  if (!shape.has_header) return std::max<std::size_t>(medianOfRowsWithNumbers(body, &PreviewRow::width), first.width);
  std::size_t widest = 0;
  for (const PreviewRow& row : body) widest = std::max(widest, row.width);
  return std::max(shape.header.size(), isSpaces(shape.separator) ? 0 : std::min(first.size, widest));
}

}  // namespace

TableShape findTableShape(std::string_view lines, DecimalMark decimal_mark, std::string_view known_column) {
  const Preview preview = splitPreview(lines, decimal_mark);
  const Rows rows = preview.rows;
  if (rows.empty()) return {};
  const HeaderSearch search(preview, known_column);
  const auto header = search.header();
  const std::size_t first = header ? *header : search.firstDataRow();
  const Rows body = rows.subspan(header ? first + 1 : first);

  TableShape shape{.separator = preview.separator, .first_line = rows[first].line, .has_header = header.has_value()};
  for (const PreviewRow& row : rows.first(first)) shape.title_rows.push_back(row.cells);
  if (header) shape.header = search.names(*header);
  shape.has_row_names = header && hasRowNames(body, shape.header, shape.separator);
  if (shape.has_row_names) shape.header.emplace(shape.header.begin());
  shape.header.resize(widthOf(shape, rows[first], body));

  shape.columns = countForms(body);
  shape.decimal_mark = decimal_mark == DecimalMark::Auto ? decimalMarkOf(shape) : decimal_mark;
  for (std::size_t i = 0; i < shape.columns.size(); ++i) measure(body, i, shape.decimal_mark, shape.columns[i]);
  return shape;
}

}  // namespace mixtura
