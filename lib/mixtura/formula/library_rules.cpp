#include <mixtura/base/error.h>
#include <mixtura/base/text.h>
#include <mixtura/formula/library_rules.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <map>
#include <tuple>

namespace mixtura {
namespace {

constexpr std::string_view kDigits = "0123456789";
constexpr std::size_t kCommonElements = 6;
constexpr std::string_view kAuto = "auto";
constexpr std::array kFoundElements{"F", "Cl", "Br", "I", "Si", "Fe", "V", "Ni", "Cu", "Zn", "Ca"};

std::optional<int> parseCount(std::string_view text) {
  int count = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  if (error != std::errc() || end != text.data() + text.size() || count < 0 || count > kUnlimitedAtoms) return {};
  return count;
}

std::vector<ElementRange> presetRanges(const std::string& preset) {
  if (std::ranges::find(presetNames(), preset) == presetNames().end()) {
    fail(Fault::IllegalParameter, "'{}' is not a library. Choose one of {}.", preset, join(presetNames(), ", "));
  }
  const std::string_view text =
      preset.starts_with("nom") ? "C1- H1- N0-6 O0- P0-3 S0-3 13C0-1 34S0-1" : "C1- H1- N0- O0- P0- S0- 13C0-1 34S0-1";
  std::vector<ElementRange> ranges;
  for (const std::string_view range : split(text, ' ')) ranges.push_back(ElementRange::parse(range));
  if (preset.ends_with("_15N")) ranges.push_back(ElementRange::parse("15N0-1"));
  return ranges;
}

/// The rules other than preset, elements and labels, as text.
std::vector<std::pair<std::string, std::string>> limitsOf(const LibraryRules& rules) {
  const auto limit = [](std::optional<double> value) { return value ? fmt::format("{}", *value) : "off"; };
  return {{"mass_min", limit(rules.mass_min)},
          {"mass_max", limit(rules.mass_max)},
          {"max_oc", limit(rules.max_oc)},
          {"max_nc", limit(rules.max_nc)},
          {"max_pc", limit(rules.max_pc)},
          {"max_sc", limit(rules.max_sc)},
          {"dbe_min", limit(rules.dbe_min)},
          {"dbe_max", limit(rules.dbe_max)},
          {"integer_dbe", rules.integer_dbe ? "true" : "false"},
          {"heteroatom_rule", rules.heteroatom_rule ? "true" : "false"}};
}

std::vector<std::string> labelNames(const LibraryRules& rules) {
  std::vector<std::string> names;
  names.reserve(rules.labels.size());
  for (const std::string& label : rules.labels) names.push_back(nuclideName(nuclideId(label)));
  std::ranges::sort(names);
  return names;
}

std::vector<std::string> words(std::string_view text) {
  std::vector<std::string> found;
  for (const std::string_view word : split(text, ' ')) {
    if (!word.empty()) found.emplace_back(word);
  }
  return found;
}

std::vector<ElementRange> givenRanges(const LibraryRules& rules) {
  std::vector<ElementRange> given;
  for (const std::string& word : words(join(rules.elements, " "))) {
    if (word == kAuto) continue;
    const ElementRange range = ElementRange::parse(word);
    if (std::ranges::count(given, range.nuclide, &ElementRange::nuclide) > 0) {
      fail(Fault::IllegalParameter, "-elements has two ranges for {}. Give one.", nuclideName(range.nuclide));
    }
    given.push_back(range);
  }
  return given;
}

}  // namespace

bool LibraryRules::findsElements() const {
  return std::ranges::count(words(join(elements, " ")), kAuto) > 0;
}

LibraryRules withFoundElements(LibraryRules rules) {
  if (!rules.findsElements()) return rules;
  const std::vector<ElementRange> given = givenRanges(rules);
  const auto open = [&](const std::string& symbol) {
    if (std::ranges::count(given, nuclideId(symbol), &ElementRange::nuclide) == 0)
      rules.elements.push_back(symbol + "0-");
  };
  for (const char* symbol : kFoundElements) open(symbol);
  for (const char* symbol : {"H", "N"}) open(symbol);
  const LibraryRules usual;
  for (const auto ratio :
       {&LibraryRules::max_oc, &LibraryRules::max_nc, &LibraryRules::max_pc, &LibraryRules::max_sc}) {
    if (rules.*ratio == usual.*ratio) (rules.*ratio).reset();
  }
  return rules;
}

ElementRange ElementRange::parse(std::string_view text) {
  const std::size_t name_end = std::min(text.find_first_of(kDigits, text.find_first_not_of(kDigits)), text.size());
  const std::string_view counts = text.substr(name_end);
  const std::size_t dash = counts.find('-');
  const std::optional<int> least = parseCount(counts.substr(0, dash));
  std::optional<int> most = least;
  if (dash != std::string_view::npos)
    most = counts.ends_with('-') ? kUnlimitedAtoms : parseCount(counts.substr(dash + 1));
  if (!least || !most || *least > *most) {
    fail(Fault::IllegalParameter,
         "'{}' is not an element range. Write the element, then its least and greatest count (up to {}): Cl0-3, "
         "P0-0 or 13C0-1.",
         text, kUnlimitedAtoms);
  }
  return {nuclideId(text.substr(0, name_end)), *least, *most};
}

std::string ElementRange::toString() const {
  return fmt::format("{}{}-{}", nuclideName(nuclide), min, max == kUnlimitedAtoms ? "" : std::to_string(max));
}

const std::vector<std::string>& presetNames() {
  static const std::vector<std::string> names{"nom", "nom_15N", "chnosp", "chnosp_15N"};
  return names;
}

std::vector<ElementRange> elementRanges(const LibraryRules& rules) {
  std::vector<ElementRange> ranges = presetRanges(rules.preset);
  if (rules.findsElements()) {
    for (const char* symbol : kFoundElements) ranges.push_back({nuclideId(symbol)});
  }
  for (const ElementRange& range : givenRanges(rules)) {
    const auto same = std::ranges::find(ranges, range.nuclide, &ElementRange::nuclide);
    (same == ranges.end() ? ranges.emplace_back() : *same) = range;
  }
  std::ranges::sort(ranges.begin() + kCommonElements, ranges.end(), {}, [](const ElementRange& range) {
    return std::tuple(mainIsotope(range.nuclide) != range.nuclide, range.nuclide);
  });
  return ranges;
}

std::string libraryName(const LibraryRules& rules) {
  if (rules.isList()) return "list-" + rules.list_checksum;
  std::vector<std::string> parts{rules.preset};
  const std::vector<ElementRange> preset = presetRanges(rules.preset);
  const std::vector<ElementRange> given = givenRanges(rules);
  for (const ElementRange& range : elementRanges(rules)) {
    if (std::ranges::count(preset, range) == 0 && std::ranges::count(given, range) > 0)
      parts.push_back(range.toString());
  }
  if (rules.findsElements()) parts.emplace_back(kAuto);
  for (const std::string& label : labelNames(rules)) parts.push_back("label=" + label);
  const auto usual = limitsOf({});
  for (const auto& limit : limitsOf(rules)) {
    if (std::ranges::count(usual, limit) == 0) parts.push_back(limit.first + "=" + limit.second);
  }
  return join(parts, "+");
}

std::string rulesToText(const LibraryRules& rules) {
  std::vector<std::string> ranges;
  for (const ElementRange& range : elementRanges(rules)) ranges.push_back(range.toString());
  std::string text =
      fmt::format("preset={}\nelements={}\nlabels={}\n", rules.preset, join(ranges, " "), join(labelNames(rules), " "));
  for (const auto& [name, value] : limitsOf(rules)) text += fmt::format("{}={}\n", name, value);
  return text + fmt::format("list_checksum={}\n", rules.list_checksum);
}

std::optional<LibraryRules> rulesFromText(std::string_view text) {
  std::map<std::string_view, std::string_view> values;
  for (const std::string_view line : split(text, '\n')) {
    const std::size_t sign = line.find('=');
    if (sign != std::string_view::npos) values[line.substr(0, sign)] = line.substr(sign + 1);
  }
  const LibraryRules rules{.preset = std::string(values["preset"]),
                           .elements = words(values["elements"]),
                           .labels = words(values["labels"]),
                           .mass_min = parseNumber(values["mass_min"]).value_or(0),
                           .mass_max = parseNumber(values["mass_max"]).value_or(0),
                           .max_oc = parseNumber(values["max_oc"]),
                           .max_nc = parseNumber(values["max_nc"]),
                           .max_pc = parseNumber(values["max_pc"]),
                           .max_sc = parseNumber(values["max_sc"]),
                           .dbe_min = parseNumber(values["dbe_min"]).value_or(0),
                           .dbe_max = parseNumber(values["dbe_max"]),
                           .integer_dbe = values["integer_dbe"] == "true",
                           .heteroatom_rule = values["heteroatom_rule"] == "true",
                           .list_checksum = std::string(values["list_checksum"])};
  try {
    return rulesToText(rules) == text ? std::optional(rules) : std::nullopt;
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace mixtura
