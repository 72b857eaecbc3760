#include <mixtura/base/text.h>
#include <mixtura/model/stated_charges.h>

#include <algorithm>
#include <cctype>
#include <cmath>

namespace mixtura {
namespace {

constexpr double kMaxCharge = 1000;

/// A capital Z is the hydrogen deficiency of petroleomics.
bool namesCharge(const std::string& name) {
  std::string letters = lowerCase(name);
  std::erase_if(letters, [](unsigned char c) { return std::isalnum(c) == 0; });
  return name == "z" || letters == "charge" || letters == "ioncharge" || letters == "rowcharge";
}

}  // namespace

std::optional<int> parseCharge(std::string_view cell) {
  std::string number(cell);
  if (number.starts_with("\u2212")) number.replace(0, std::string_view("\u2212").size(), "-");
  if (cell.ends_with('+') || cell.ends_with('-')) {
    number = cell.back() + (cell.size() == 1 ? "1" : number.substr(0, number.size() - 1));
  }
  const auto charge = parseNumber(number);
  if (!charge || *charge != std::floor(*charge) || std::abs(*charge) > kMaxCharge) return std::nullopt;
  return static_cast<int>(*charge);
}

std::vector<int> statedCharges(const PeakTable& peaks) {
  std::vector<int> charges(peaks.size());
  for (const TextColumn& column : peaks.extra) {
    if (!namesCharge(column.name())) continue;
    for (std::size_t peak = 0; peak < peaks.size(); ++peak) {
      if (charges[peak] == 0 && !column[peak].empty()) charges[peak] = std::abs(parseCharge(column[peak]).value_or(0));
    }
  }
  return charges;
}

}  // namespace mixtura
