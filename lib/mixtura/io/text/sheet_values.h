// How a worksheet stores dates, times and text (ECMA-376 part 1: 18.17.4, 18.8.30, 18.8.31 and 22.9.2.19).
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace mixtura {

/// What a number format shows. Dates and times are stored as days.
enum class NumberStyle : std::uint8_t { Number, Date, Time };

/// Of a format that the workbook names by its number alone.
NumberStyle styleOfBuiltInFormat(double id);

/// Of a format code such as `yyyy-mm-dd` or `[h]:mm:ss`.
NumberStyle styleOfFormatCode(std::string_view code);

/// `2024-05-03`, `2024-05-03T14:30:00` or, for a time, `0:05:30`, to the millisecond. Empty for a plain number, and for
/// one that is no date or time.
std::optional<std::string> formatDays(double days, NumberStyle style, bool counts_from_1904);

/// Replaces each `_xHHHH_` by its character, and carriage returns by line feeds.
std::string unescapeSheetText(std::string text);

}  // namespace mixtura
