// How a table is laid out, as its first rows show: separator, header, decimal mark and what each column holds.
#pragma once

#include <mixtura/io/input_options.h>
#include <mixtura/io/text/row.h>

#include <cstddef>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

namespace mixtura {

/// What a column holds in the first rows.
struct ColumnProfile {
  std::size_t missing = 0;
  std::size_t texts = 0;
  std::size_t numbers = 0;
  std::size_t fractions = 0;  ///< numbers that are not whole
  std::size_t repeats = 0;    ///< numbers that equal the one before
  double smallest = std::numeric_limits<double>::infinity();
  double largest = -std::numeric_limits<double>::infinity();
  bool has_decimal_points = false;  ///< beyond doubt
  bool has_decimal_commas = false;
  std::size_t clock_times = 0;  ///< texts such as 0:05:30
  std::size_t formulas = 0;     ///< texts that are the formula of an organic molecule

  [[nodiscard]] bool isEmpty() const { return numbers == 0 && texts == 0; }

  /// A row of units or a footer does not make it a column of text.
  [[nodiscard]] bool isNumeric() const { return numbers >= texts; }
};

struct TableShape {
  Separator separator = Separator::Tab;
  DecimalMark decimal_mark = DecimalMark::Auto;  ///< Auto where the first rows show none, or both
  std::size_t first_line = 1;                    ///< of the header, or else of the data
  bool has_header = false;
  bool has_row_names = false;       ///< the header lacks the first column's name, as R writes it
  std::vector<std::string> header;  ///< an empty name for each column that has none
  std::vector<ColumnProfile> columns;
  std::vector<std::vector<std::string>> title_rows;

  [[nodiscard]] ColumnProfile profile(std::size_t column) const {
    return column < columns.size() ? columns[column] : ColumnProfile{};
  }
};

/// `lines` are whole lines from the start of the file. `known_column` may name a column of numbers.
/// The header is empty where the lines are.
TableShape findTableShape(std::string_view lines, DecimalMark decimal_mark, std::string_view known_column);

}  // namespace mixtura
