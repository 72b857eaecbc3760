#include <mixtura/base/text.h>
#include <mixtura/io/text/cell_number.h>

#include <algorithm>

namespace mixtura {
namespace {

constexpr std::size_t kLongestNumber = 400;
constexpr std::string_view kMinusSign = "\u2212";
constexpr std::string_view kGroupSeparators[] = {".", ",", " ", "'", "\u00a0", "\u2009", "\u202f", "\u2019"};
constexpr std::string_view kMissingValues[] = {"NA", "N/A", "#N/A", "<NA>", "NaN", "null", "None", "n.d.", "-", "?"};

std::size_t leadingDigits(std::string_view text) {
  return std::ranges::find_if(text, [](char c) { return c < '0' || c > '9'; }) - text.begin();
}

/// Moves the integer part from `cell` to `plain`. Groups count only as 1 to 3 digits followed by threes.
void moveIntegerPart(std::string_view& cell, char decimal_mark, std::string& plain) {
  const std::size_t first_group = leadingDigits(cell);
  const bool may_be_grouped = first_group >= 1 && first_group <= 3 && cell.front() != '0';
  plain += cell.substr(0, first_group);
  cell.remove_prefix(first_group);
  if (!may_be_grouped || cell.empty() || cell.front() == decimal_mark) return;

  const auto* separator = std::ranges::find_if(kGroupSeparators, [&](auto text) { return cell.starts_with(text); });
  if (separator == std::end(kGroupSeparators)) return;
  while (cell.starts_with(*separator) && leadingDigits(cell.substr(separator->size())) == 3) {
    const std::string_view rest = cell.substr(separator->size() + 3);
    if (rest.starts_with('e') || rest.starts_with('E')) return;  // 1,234E+05 has a decimal comma
    plain += cell.substr(separator->size(), 3);
    cell = rest;
  }
}

}  // namespace

bool isMissingValue(std::string_view cell) {
  return cell.empty() || std::ranges::any_of(kMissingValues, [&](auto text) { return equalIgnoringCase(cell, text); });
}

std::optional<std::string> withDecimalPoint(std::string_view cell, char decimal_mark) {
  if (cell.size() > kLongestNumber) return std::nullopt;
  std::string plain;
  if (cell.starts_with(kMinusSign)) {
    plain = "-";
    cell.remove_prefix(kMinusSign.size());
  } else if (cell.starts_with('-') || cell.starts_with('+')) {
    plain = cell.front();
    cell.remove_prefix(1);
  }
  moveIntegerPart(cell, decimal_mark, plain);
  if (cell.starts_with(decimal_mark)) {
    plain += '.';
    cell.remove_prefix(1);
  } else if (cell.starts_with('.')) {
    return std::nullopt;
  }
  plain += cell;
  if (!parseNumber(plain)) return std::nullopt;
  return plain;
}

std::optional<double> parseClockTime(std::string_view cell) {
  const auto colons = std::ranges::count(cell, ':');
  if (colons < 1 || colons > 2 || cell.find_first_not_of("0123456789:.,") != std::string_view::npos)
    return std::nullopt;
  std::string text(cell);
  std::replace(text.begin() + static_cast<std::ptrdiff_t>(text.rfind(':')), text.end(), ',', '.');
  std::optional<double> seconds;
  for (const std::string_view part : split(text, ':')) {
    const auto value = parseNumber(part);
    if (!value || (seconds && (leadingDigits(part) != 2 || *value >= 60))) return std::nullopt;
    seconds = 60 * seconds.value_or(0) + *value;
  }
  return seconds;
}

CellForm formOf(std::string_view cell) {
  const auto with_point = withDecimalPoint(cell, '.');
  const auto with_comma = withDecimalPoint(cell, ',');
  if (with_point && with_comma) {
    if (*with_point == *with_comma) return CellForm::Unmarked;
    return cell.find(',') == std::string_view::npos ? CellForm::PointOrGrouped : CellForm::CommaOrGrouped;
  }
  if (with_point) return CellForm::Point;
  if (with_comma) return CellForm::Comma;
  return isMissingValue(cell) ? CellForm::Missing : CellForm::Text;
}

}  // namespace mixtura
