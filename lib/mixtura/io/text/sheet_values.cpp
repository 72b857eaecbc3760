#include <fmt/core.h>
#include <mixtura/base/text.h>
#include <mixtura/io/text/sheet_values.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <boost/nowide/utf/convert.hpp>
#include <charconv>
#include <chrono>
#include <cmath>

namespace mixtura {
namespace {

constexpr double kLastDay = 2'958'465;  ///< 31 December 9999

/// The 1900 date system counts a 29 February 1900 that never was.
constexpr double kLeapDayOf1900 = 60;

constexpr std::size_t kEscapeBytes = 7;

std::optional<char16_t> escapeAt(std::string_view text) {
  if (text.size() < kEscapeBytes || !text.starts_with("_x") || text[kEscapeBytes - 1] != '_') return std::nullopt;
  std::uint16_t unit = 0;
  const char* end = text.data() + kEscapeBytes - 1;
  if (std::from_chars(text.data() + 2, end, unit, 16).ptr != end) return std::nullopt;
  return unit == 0 ? u'\uFFFD' : unit;
}

std::string clockText(std::chrono::milliseconds time, int digits_of_hours) {
  const std::chrono::hh_mm_ss clock(time);
  const auto milliseconds = clock.subseconds().count();
  return fmt::format("{:0{}}:{:02}:{:02}{}", clock.hours().count(), digits_of_hours, clock.minutes().count(),
                     clock.seconds().count(), milliseconds == 0 ? "" : fmt::format(".{:03}", milliseconds));
}

}  // namespace

NumberStyle styleOfBuiltInFormat(double id) {
  const auto within = [id](int first, int last) { return id >= first && id <= last; };
  if (within(18, 21) || within(32, 33) || within(45, 47)) return NumberStyle::Time;
  return within(14, 22) || within(27, 36) || within(50, 58) ? NumberStyle::Date : NumberStyle::Number;
}

NumberStyle styleOfFormatCode(std::string_view code) {
  const std::string lower = lowerCase(code);
  std::string letters;  // of the first section, without literal text, colours and locales
  for (std::size_t i = 0; i < lower.size() && lower[i] != ';'; ++i) {
    if (lower[i] == '"' || lower[i] == '[') {
      const std::size_t end = std::min(lower.find(lower[i] == '"' ? '"' : ']', i + 1), lower.size());
      const bool is_elapsed_time = lower[i] == '[' && end > i + 1 && lower.find_first_not_of("hms", i + 1) == end;
      if (is_elapsed_time) letters += 'h';
      i = end;
    } else if (lower[i] == '\\' || lower[i] == '_' || lower[i] == '*') {
      ++i;
    } else {
      letters += lower[i];
    }
  }
  const auto has = [&](std::string_view any) { return letters.find_first_of(any) != std::string::npos; };
  if (has("#?") || letters.starts_with('0') || letters.starts_with("general") || letters.starts_with("standard"))
    return NumberStyle::Number;
  if (has("yd")) return NumberStyle::Date;
  return has("hs") ? NumberStyle::Time : has("m") ? NumberStyle::Date : NumberStyle::Number;
}

std::optional<std::string> formatDays(double days, NumberStyle style, bool counts_from_1904) {
  namespace chrono = std::chrono;
  if (style == NumberStyle::Number || days < 0 || days > kLastDay) return std::nullopt;
  const auto time = chrono::round<chrono::milliseconds>(chrono::duration<double, chrono::days::period>(days));
  if (style == NumberStyle::Time || (days < 1 && !counts_from_1904)) return clockText(time, 1);

  const chrono::sys_days origin =
      counts_from_1904 ? chrono::year(1904) / 1 / 1 : chrono::year(1899) / 12 / (days < kLeapDayOf1900 ? 31 : 30);
  const auto whole = chrono::floor<chrono::days>(time);
  const chrono::year_month_day date(origin + whole);
  return fmt::format("{}-{:02}-{:02}{}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()), time == whole ? "" : "T" + clockText(time - whole, 2));
}

std::string unescapeSheetText(std::string text) {
  if (text.find_first_of("_\r") == std::string::npos) return text;
  std::string plain;
  for (std::string_view rest = text; !rest.empty();) {
    std::u16string units;  // two of them may be one character
    for (; const auto unit = escapeAt(rest); rest.remove_prefix(kEscapeBytes)) units += *unit;
    plain += boost::nowide::utf::convert_string<char>(units.data(), units.data() + units.size());
    const std::string_view literal = rest.substr(0, rest.find('_', 1));
    plain += literal;
    rest.remove_prefix(literal.size());
  }
  boost::replace_all(plain, "\r\n", "\n");
  std::ranges::replace(plain, '\r', '\n');
  return plain;
}

}  // namespace mixtura
