#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace mixtura {

/// Without ASCII white space at either end.
std::string_view trim(std::string_view text);

/// Changes ASCII letters only.
std::string lowerCase(std::string_view text);

bool equalIgnoringCase(std::string_view a, std::string_view b);

std::vector<std::string_view> split(std::string_view text, char separator);

std::string join(const std::vector<std::string>& parts, std::string_view separator);

/// The finite number that the whole text spells, with a decimal point, whatever the locale.
std::optional<double> parseNumber(std::string_view text);

/// The ends of `1:2`, `1:` or `:2`, of which a missing one is infinite. Empty for other text.
std::optional<std::pair<double, double>> parseInterval(std::string_view text);

/// Safe in XML and HTML, as content or as a quoted attribute. Control characters that XML forbids become U+FFFD.
std::string escapeXml(std::string_view text);

}  // namespace mixtura
