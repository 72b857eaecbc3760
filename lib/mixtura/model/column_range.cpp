#include <mixtura/base/error.h>
#include <mixtura/base/text.h>
#include <mixtura/model/column_range.h>

namespace mixtura {

ColumnRange ColumnRange::parse(std::string_view text) {
  const std::size_t equals = text.rfind('=');
  const std::string_view limits = text.substr(equals + 1);
  const auto ends = parseInterval(limits.find(':') == std::string_view::npos ? fmt::format("{0}:{0}", limits) : limits);
  if (equals != std::string_view::npos && equals > 0 && ends &&
      (std::isfinite(ends->first) || std::isfinite(ends->second))) {
    if (ends->first > ends->second)
      fail(Fault::IllegalParameter, "The range '{}' is empty. Put the lower limit first.", text);
    return {std::string(trim(text.substr(0, equals))), ends->first, ends->second};
  }
  fail(Fault::IllegalParameter, "'{}' is not a range. Write it as dbe=0:20, oc=:1.2, sn=6: or N=0.", text);
}

std::string ColumnRange::toString() const {
  const auto limit = [](double value) { return std::isfinite(value) ? fmt::format("{}", value) : ""; };
  return column + "=" + limit(least) + (least == most ? "" : ":" + limit(most));
}

}  // namespace mixtura
