#include <mixtura/formula/rival_search.h>

#include <algorithm>

namespace mixtura {
namespace {

/// A decoy is this much heavier than its formula (Da): a gap between the differences of common formulas.
constexpr double kDecoyShift = 0.01022;

/// Its columns are the first of any library, so its formulas fit them all.
const FormulaLibrary& simpleFormulas() {
  static const auto library =
      generateLibrary({.elements = {"N0-2", "P0-0", "S0-0"}, .mass_max = 1500, .max_oc = 1.0, .dbe_max = 40});
  return *library;
}

/// Whether the targets already include such ions, under this name or as molecules with the adduct's element.
bool isCovered(const Ion& other, const Matcher& targets) {
  const auto is_same = [&](const Ion& ion) { return ion.charge == other.charge && ion.change == other.change; };
  const auto is_further_element = [&](const Formula::Term& term) {
    return targets.space().columnOf(term.nuclide).value_or(0) >= kCommonColumns;
  };
  return std::ranges::any_of(targets.ions(), is_same) ||
         std::ranges::any_of(other.change.terms(), is_further_element) ||
         (other.change.empty() && !targets.space().rules().integer_dbe);
}

std::vector<Ion> otherIons(const Matcher& targets) {
  std::vector<Ion> ions;
  if (targets.space().rules().isList()) return ions;
  for (const char* name : {"[M+Na]+", "[M+K]+", "[M]+", "[M+Cl]-", "[M-2H]2-"}) {
    Ion ion = Ion::parse(name);
    if (ion.polarity() == targets.ions()[0].polarity() && !isCovered(ion, targets)) ions.push_back(std::move(ion));
  }
  return ions;
}

/// A dimer with two charges has the very m/z of its monomer with one, which is then the simpler reading.
bool isDimer(const Atoms& atoms) {
  return std::ranges::all_of(atoms, [](int count) { return count % 2 == 0; }) && (atoms[kH] + atoms[kN]) % 4 == 0;
}

std::vector<Ion> joined(std::vector<Ion> first, const std::vector<Ion>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace

RivalSearch::RivalSearch(const Matcher& targets, bool with_rivals)
    : targets_(targets),
      with_rivals_(with_rivals),
      others_(simpleFormulas(), with_rivals ? otherIons(targets) : std::vector<Ion>(), targets.ppm()),
      all_ions_(targets.library(), joined(targets.ions(), others_.ions()), targets.ppm()) {}

void RivalSearch::match(double mz, Role role, std::vector<Candidate>& found) const {
  found.clear();
  if (role == Role::Target) targets_.match(mz, found);
  if (role == Role::Decoy && with_rivals_) targets_.match(mz - kDecoyShift, found);
  if (role == Role::OtherIon && targets_.covers(mz)) {
    others_.match(mz, found);
    std::erase_if(
        found, [&](const Candidate& other) { return others_.ions()[other.ion].charge == -2 && isDimer(other.atoms); });
    for (Candidate& candidate : found) candidate.ion += askedIons();
  }
}

}  // namespace mixtura
