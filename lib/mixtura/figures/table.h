// The tables that figures are drawn from.
#pragma once

#include <mixtura/io/columns.h>
#include <mixtura/model/dictionary.h>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace mixtura::figures {

using Rows = std::vector<std::uint32_t>;

/// Numbers, or for text the indices of `labels`. NaN is a missing value in both.
struct Column {
  std::string name;
  std::vector<double> values;
  std::vector<std::string> labels;
  bool is_text = false;
  bool is_derived = false;  ///< computed here, not read from a file
  std::string title;        ///< replaces the catalogue's axis title

  /// The label or the digits of one of the values.
  [[nodiscard]] std::string text(double value) const;

  /// The values of some rows; NaN for a row beyond the end.
  [[nodiscard]] Column gather(std::span<const std::uint32_t> rows) const;

  /// Renumbers the labels in the order of a chemist's list: fewest elements first, and O2 before O10.
  void sortLabels();
};

/// Collects cells. The column is numeric until a cell is not a number.
class ColumnBuilder {
 public:
  ColumnBuilder(std::string name, bool is_text);

  void addText(std::string_view cell);
  void addNumber(double value);
  void padTo(std::size_t rows);

  /// Adds the value that a tool would write, but not rounded.
  template <class Row>
  void addCell(const TableColumn<Row>& column, const Row& row) {
    if (column.text) return addText(column.text(row));
    const double number = column.number(row);
    addNumber(std::isfinite(number) ? number : NAN);
  }

  [[nodiscard]] Column finish() { return std::move(column_); }

 private:
  double codeOf(std::string_view cell);
  void turnToText();

  Column column_;
  Dictionary codes_;
};

struct Table {
  std::string kind;
  std::size_t size = 0;
  std::deque<Column> columns;  ///< references stay valid as columns are added
  bool is_derived = false;

  [[nodiscard]] const Column* find(std::string_view name) const;
  [[nodiscard]] Column* find(std::string_view name);

  /// As find, but a missing column is an Error (Incompatible).
  [[nodiscard]] const Column& at(std::string_view name) const;

  /// Adds a derived column, or replaces the one of that name.
  void derive(Column column);

  [[nodiscard]] Rows allRows() const;
};

}  // namespace mixtura::figures
