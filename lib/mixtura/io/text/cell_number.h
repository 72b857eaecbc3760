// Numbers as spreadsheets and people write them: either decimal mark, and thousands set apart.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace mixtura {

enum class CellForm : std::uint8_t {
  Missing,  ///< empty, NA, NaN, null and the like
  Text,
  Unmarked,        ///< the same number with either decimal mark: 1234, 1 234
  Point,           ///< a number only with a decimal point: 0.125, 1,234.5, 1,234,567
  Comma,           ///< a number only with a decimal comma
  PointOrGrouped,  ///< 1.234
  CommaOrGrouped,  ///< 1,234
};

inline bool isNumber(CellForm form) {
  return form != CellForm::Missing && form != CellForm::Text;
}

bool isMissingValue(std::string_view cell);

CellForm formOf(std::string_view cell);

/// The cell as parseNumber reads it, where it is a number with that decimal mark.
std::optional<std::string> withDecimalPoint(std::string_view cell, char decimal_mark);

/// The seconds of `h:mm:ss` or `m:ss`, which may have decimals.
std::optional<double> parseClockTime(std::string_view cell);

}  // namespace mixtura
