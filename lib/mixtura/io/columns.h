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
  for (const TableColumn<Row>& column : columns) {
    column.number ? column.format.write(out, column.number(row), column.format.precision) : out.text(column.text(row));
  }
  return out;
}

/// Writes a range of rows. They are formatted on all threads, so the columns' values must change nothing.
template <class Row, std::ranges::random_access_range Rows>
void writeTable(const TableColumns<Row>& columns, const Rows& rows, const OutputFile& file) {
  TableWriter writer(file, namesOf(columns));
  writer.rows(std::ranges::size(rows), [&](std::size_t index, RowBuffer& out) {
    formatCells(columns, std::ranges::begin(rows)[index], out).endRow();
  });
  writer.close();
}

/// The same where a row is its number, from 0.
inline void writeTable(const TableColumns<std::size_t>& columns, std::size_t rows, const OutputFile& file) {
  TableWriter writer(file, namesOf(columns));
  writer.rows(rows, [&](std::size_t row, RowBuffer& out) { formatCells(columns, row, out).endRow(); });
  writer.close();
}

}  // namespace mixtura
