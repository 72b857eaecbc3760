// A column's name, value and format are stated together, once. Files and figures are both made from that statement.
#pragma once

#include <mixtura/io/table_writer.h>

#include <functional>
#include <ranges>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace mixtura {

/// How a number is written. By default with the shortest digits that read back the same, which suits counts too.
struct NumberFormat {
  RowBuffer& (*write)(RowBuffer&, double, int) = [](RowBuffer& row, double value, int) -> RowBuffer& {
    return row.number(value);
  };
  int precision = 0;
};

constexpr NumberFormat withDecimals(int count) {
  return {[](RowBuffer& row, double value, int n) -> RowBuffer& { return row.rounded(value, n); }, count};
}

constexpr NumberFormat withDigits(int count) {
  return {[](RowBuffer& row, double value, int n) -> RowBuffer& { return row.significant(value, n); }, count};
}

inline constexpr NumberFormat kAsMass{[](RowBuffer& row, double value, int) -> RowBuffer& { return row.mass(value); }};
inline constexpr NumberFormat kAsTime = withDecimals(kTimeDecimals);

/// For example `{"rt", &Peak::rt, kAsTime}` or `{"formula", [](auto& row) { return row.formula.toString(); }}`.
template <class Row>
struct TableColumn {
  /// `value` is a member or a function of the row. It gives text, or a number, of which NaN is an empty cell.
  template <class Value>
  TableColumn(std::string column_name, Value value, NumberFormat number_format = {}, std::string axis_title = {})
      : name(std::move(column_name)), format(number_format), title(std::move(axis_title)) {
    if constexpr (std::is_arithmetic_v<std::remove_cvref_t<std::invoke_result_t<Value, const Row&>>>) {
      number = std::move(value);
    } else {
      text = [get = std::move(value)](const Row& row) { return std::string(std::invoke(get, row)); };
    }
  }

  RowBuffer& write(const Row& row, RowBuffer& out) const {
    return number ? format.write(out, number(row), format.precision) : out.text(text(row));
  }

  std::string name;
  std::function<double(const Row&)> number;  ///< empty in a column of text
  std::function<std::string(const Row&)> text;
  NumberFormat format;
  std::string title;  ///< for figures, where share/figures.json gives none
};

template <class Row>
using TableColumns = std::vector<TableColumn<Row>>;

/// `before`, then the names of the columns.
template <class Row>
std::vector<std::string> namesOf(const TableColumns<Row>& columns, std::vector<std::string> before = {}) {
  for (const TableColumn<Row>& column : columns) before.push_back(column.name);
  return before;
}

/// Adds one cell for each column, and leaves the row open.
template <class Row>
RowBuffer& formatCells(const TableColumns<Row>& columns, const std::type_identity_t<Row>& row, RowBuffer& out) {
  for (const TableColumn<Row>& column : columns) column.write(row, out);
  return out;
}

/// Calls `rows_of(item, add)` for the items 0 … count − 1, where `add(row)` writes a row. Items are formatted on all
/// threads, so neither that function nor the columns' values may change anything.
template <class Row, class RowsOf>
void writeRowsOfItems(const TableColumns<Row>& columns, std::size_t count, const OutputFile& file, RowsOf rows_of) {
  TableWriter writer(file, namesOf(columns));
  writer.rows(count, [&](std::size_t item, RowBuffer& out) {
    rows_of(item, [&](const Row& row) { formatCells(columns, row, out).endRow(); });
  });
  writer.close();
}

template <class Row, std::ranges::random_access_range Rows>
void writeTable(const TableColumns<Row>& columns, const Rows& rows, const OutputFile& file) {
  writeRowsOfItems(columns, std::ranges::size(rows), file,
                   [&](std::size_t index, const auto& add) { add(std::ranges::begin(rows)[index]); });
}

/// The same where a row is its number, from 0.
inline void writeTable(const TableColumns<std::size_t>& columns, std::size_t rows, const OutputFile& file) {
  writeRowsOfItems(columns, rows, file, [](std::size_t row, const auto& add) { add(row); });
}

/// Columns together with the number of their rows.
struct ResultTable {
  TableColumns<std::size_t> columns;
  std::size_t size = 0;
};

inline void writeTable(const ResultTable& table, const OutputFile& file) {
  writeTable(table.columns, table.size, file);
}

}  // namespace mixtura
