#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <string>

namespace mixtura {

/// `'a', 'b' and 12 more`, for a message.
inline std::string listNames(std::span<const std::string> names) {
  constexpr std::size_t kMostNamed = 30;
  std::string text = names.empty() ? "none" : "";
  for (const std::string& name : names.first(std::min(names.size(), kMostNamed))) {
    text += fmt::format("{}'{}'", text.empty() ? "" : ", ", name);
  }
  return names.size() > kMostNamed ? fmt::format("{} and {} more", text, names.size() - kMostNamed) : text;
}

}  // namespace mixtura
