#include <mixtura/base/text.h>
#include <mixtura/study/compound_classes.h>

#include <algorithm>
#include <map>

namespace mixtura {
namespace {

constexpr const char* kNoClass = "other";

/// The classes that the formulas get from `name_of`, in alphabetical order.
template <class NameOf>
Classification classifyBy(std::span<const Formula> formulas, NameOf name_of) {
  std::map<std::string, std::vector<std::size_t>> members;
  for (std::size_t i = 0; i < formulas.size(); ++i) members[name_of(Composition::of(formulas[i]))].push_back(i);
  Classification classes{.class_of_formula = std::vector<std::uint32_t>(formulas.size())};
  for (const auto& [name, indices] : members) {
    for (const std::size_t i : indices) classes.class_of_formula[i] = static_cast<std::uint32_t>(classes.names.size());
    classes.names.push_back(name);
  }
  return classes;
}

}  // namespace

std::optional<RatioLimits> RatioLimits::parse(std::string_view text) {
  text = trim(text);
  std::string interval(text);
  if (text.size() > 2 && text.find_first_of("([") == 0 && text.find_first_of(")]") == text.size() - 1) {
    const std::vector<std::string_view> ends = split(text.substr(1, text.size() - 2), ',');
    if (ends.size() != 2) return std::nullopt;
    interval = std::string(trim(ends[0])) + ':' + std::string(trim(ends[1]));
  }
  const auto ends = parseInterval(interval);
  if (!ends || ends->first > ends->second) return std::nullopt;
  return RatioLimits{ends->first, ends->second, !text.starts_with('('), !text.ends_with(')')};
}

bool RatioLimits::contain(double ratio) const {
  return (includes_least ? ratio >= least : ratio > least) && (includes_most ? ratio <= most : ratio < most);
}

std::string compoundClass(const Composition& atoms, const CompoundClasses& classes) {
  if (atoms.c <= 0) return kNoClass;
  const double carbon = atoms.c;
  std::vector<std::string> names;
  for (const CompoundClass& region : classes) {
    const bool is_inside = region.oc.contain(atoms.o / carbon) && region.hc.contain(atoms.h / carbon);
    if (is_inside && std::ranges::count(names, region.name) == 0) names.push_back(region.name);
  }
  return names.empty() ? kNoClass : join(names, ";");
}

std::string aromaticityClass(const Composition& atoms) {
  if (atoms.c <= 0) return kNoClass;
  const double index = modifiedAromaticityIndex(atoms);
  if (index > 0.66) return "polycyclic aromatic";
  if (index > 0.5) return "polyphenol";
  return atoms.h < 1.5 * atoms.c ? "highly unsaturated" : "aliphatic";
}

bool isCramLike(const Composition& atoms) {
  const double bonds = dbe(atoms);
  return RatioLimits{0.30, 0.68}.contain(bonds / atoms.c) && RatioLimits{0.20, 0.95}.contain(bonds / atoms.h) &&
         RatioLimits{0.77, 1.75}.contain(bonds / atoms.o);
}

std::vector<SampleClassShare> compoundClassShares(const AssignmentTable& table, const CompoundClasses& classes) {
  const std::pair<const char*, Classification> levels[] = {
      {"compound_class", classifyBy(table.formulas, [&](auto atoms) { return compoundClass(atoms, classes); })},
      {"aromaticity_class", classifyBy(table.formulas, aromaticityClass)}};
  const std::vector<Profile> profiles = sampleProfiles(table);
  std::vector<SampleClassShare> rows;
  for (std::size_t sample = 0; sample < profiles.size(); ++sample) {
    if (profiles[sample].empty()) continue;
    for (const auto& [level, classification] : levels) {
      const std::size_t first = rows.size();
      for (const std::string& name : classification.names) rows.push_back({sample, level, name, {}});
      for (const ClassShare& share : classShares(profiles[sample], classification)) {
        rows[first + share.class_index].share = share;
      }
    }
  }
  return rows;
}

}  // namespace mixtura
