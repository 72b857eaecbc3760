#include <fmt/core.h>
#include <mixtura/base/text.h>
#include <mixtura/chem/descriptors.h>
#include <mixtura/formula/scoring/naming.h>

#include <algorithm>
#include <cmath>

namespace mixtura::scoring {
namespace {

/// The flags that keep a molecule out of a library.
std::vector<std::string> flagsAgainst(const Formula& molecule, const FormulaSpace& space) {
  const LibraryRules& rules = space.rules();
  if (rules.isList()) return {"-library_file"};
  std::vector<std::string> flags;
  if (!space.admitsMass(molecule.mass()))
    flags.emplace_back(molecule.mass() < rules.mass_min ? "-mass_min" : "-mass_max");
  for (const auto& [nuclide, count] : molecule.terms()) {
    const std::optional<std::size_t> column = space.columnOf(nuclide);
    if (nuclide != mainIsotope(nuclide) && column >= space.moleculeColumns())
      flags.emplace_back("an isotopologue, whose parent is not in the list");
    else if (!column || count > space.columns()[*column].range.max)
      flags.push_back(fmt::format("-elements {}0-{}", nuclideName(nuclide), count));
  }
  const std::pair<const char*, std::optional<double>> ratios[] = {
      {"O", rules.max_oc}, {"N", rules.max_nc}, {"P", rules.max_pc}, {"S", rules.max_sc}};
  for (const auto& [symbol, most] : ratios) {
    if (most && molecule.count(symbol) > *most * molecule.count("C")) {
      flags.push_back(fmt::format("-max_{}c, the rule {}/C ≤ {}", lowerCase(symbol), symbol, *most));
    }
  }
  return flags;
}

}  // namespace

std::vector<Ion> withUsualIonTypes(std::vector<Ion> ions) {
  const Polarity polarity = ions[0].polarity();
  for (const char* name : {"[M+H]+",   "[M]+",       "[M+Na]+",     "[M+K]+",     "[M+NH4]+", "[M-H]+", "[M-H+2Na]+",
                           "[M+2H]2+", "[M+H+Na]2+", "[M+2Na]2+",   "[2M+H]+",    "[2M+Na]+", "[M-H]-", "[M]-",
                           "[M+Cl]-",  "[M+HCOO]-",  "[M+CH3COO]-", "[M-2H+Na]-", "[M-2H]2-", "[2M-H]-"}) {
    Ion usual = Ion::parse(name);
    const auto isSame = [&](const Ion& ion) {
      return ion.charge == usual.charge && ion.change == usual.change && ion.molecules == usual.molecules;
    };
    if (usual.polarity() == polarity && std::ranges::none_of(ions, isSame)) ions.push_back(std::move(usual));
  }
  return ions;
}

std::vector<PlainName> plainNames(const IonClass& ion_class, const IonFormula& formula, const std::vector<Ion>& ions) {
  static const NuclideId carbon = nuclideId("C"), hydrogen = nuclideId("H"), oxygen = nuclideId("O");
  Formula whole = ion_class.atoms;
  whole.add(carbon, formula.c).add(hydrogen, formula.h).add(oxygen, formula.o);
  const bool may_be_odd = ion_class.is_odd && !ion_class.traits[kRadical];
  std::vector<PlainName> names;
  for (std::size_t ion = 0; ion < ions.size(); ++ion) {
    if (ions[ion].charge != ion_class.charge || ions[ion].molecules > 1) continue;
    Formula molecule = Formula(whole).add(ions[ion].change, -1);
    if (molecule.empty() || std::ranges::min(molecule.terms(), {}, &Formula::Term::count).count < 0) continue;
    const double rings = dbe(Composition::of(molecule));
    if (rings >= 0 && (may_be_odd || rings == std::floor(rings))) names.push_back({std::move(molecule), ion});
  }
  std::ranges::stable_sort(names, {},
                           [](const PlainName& name) { return name.molecule.count("Na") + name.molecule.count("K"); });
  return names;
}

Namer::Namer(const Matcher& matcher, const ClassTable& classes, bool finds_ions)
    : matcher_(matcher),
      classes_(classes),
      space_(withFoundElements(matcher.space().rules())),
      ions_(withUsualIonTypes(matcher.ions())),
      reported_(finds_ions ? ions_.size() : matcher.ions().size()) {
  for (const Ion& ion : ions_) {
    const Formula& change = ion.change;
    changes_.push_back(
        {change.count("C"), change.count("H"), change.count("O"), keyOf(change) + chargeKey(ion.charge)});
  }
  for (std::size_t column = 0; column < space_.moleculeColumns(); ++column) {
    Atoms one{};
    one[column] = 1;
    column_keys_.push_back(keyOf(space_.formula(one)));
  }
}

const std::optional<Atoms>& Namer::heteroatoms(std::uint32_t ion_class, std::size_t ion) {
  const auto [entry, is_new] = heteroatoms_.try_emplace(ion_class * ions_.size() + ion);
  if (!is_new || classes_[ion_class].charge != ions_[ion].charge) return entry->second;
  const Formula own = Formula(classes_[ion_class].atoms).add(withoutSkeleton(ions_[ion].change), -1);
  const Atoms atoms = space_.atoms(own);
  if (space_.formula(atoms) == own && std::ranges::min(atoms) >= 0 && space_.isMolecule(atoms)) entry->second = atoms;
  return entry->second;
}

bool Namer::admits(Atoms atoms, double mass) const {
  if (!space_.admitsMass(mass)) return false;
  if (space_.rules().isList()) {
    std::vector<LibraryEntry> listed;
    matcher_.library().find(mass - 1e-6, mass + 1e-6, listed);
    return std::ranges::count(listed, atoms, &LibraryEntry::atoms) > 0;
  }
  if (space_.admits(atoms)) return true;
  // The rules count iron as Fe(II). As Fe(III) it replaces one more hydrogen.
  for (std::size_t column = kCommonColumns; column < space_.moleculeColumns(); ++column) {
    if (atoms[column] == 0 || !hasTwoValences(space_.columns()[column].range.nuclide)) continue;
    ++atoms[kH];
    return atoms[kH] > 0 && space_.admits(atoms);
  }
  return false;
}

std::optional<Candidate> Namer::name(const IonFormula& formula, std::size_t ion, double mz) {
  std::optional<Atoms> atoms = heteroatoms(formula.ion_class, ion);
  if (!atoms) return std::nullopt;
  (*atoms)[kC] = static_cast<std::int16_t>(formula.c - changes_[ion].c);
  (*atoms)[kH] = static_cast<std::int16_t>(formula.h - changes_[ion].h);
  (*atoms)[kO] = static_cast<std::int16_t>(formula.o - changes_[ion].o);
  if (const int molecules = ions_[ion].molecules; molecules > 1) {
    if (std::ranges::any_of(*atoms, [&](int count) { return count % molecules != 0; })) return std::nullopt;
    for (std::int16_t& count : *atoms) count = static_cast<std::int16_t>(count / molecules);
  }
  const double mass = space_.mass(*atoms);
  if (!admits(*atoms, mass)) return std::nullopt;
  return Candidate{mass, (ions_[ion].neutralMass(mz) - mass) / mass * 1e6, *atoms, static_cast<std::uint16_t>(ion)};
}

std::optional<Candidate> Namer::firstName(const IonFormula& formula, std::size_t end, double mz) {
  for (std::size_t ion = 0; ion < end; ++ion) {
    if (auto candidate = name(formula, ion, mz)) return candidate;
  }
  return std::nullopt;
}

std::uint64_t Namer::keyAs(const Atoms& molecule, std::size_t ion) const {
  std::uint64_t key = 0;
  for (std::size_t column = 0; column < column_keys_.size(); ++column) key += molecule[column] * column_keys_[column];
  return key * ions_[ion].molecules + changes_[ion].key;
}

std::string Namer::obstacleTo(const IonFormula& formula, double mz) {
  if (const auto other = firstName(formula, ions_.size(), mz)) {
    return fmt::format("{} as {} ({})", space_.formula(other->atoms).toString(), ions_[other->ion].name,
                       other->ion < reported_ ? "-ppm" : "-ions");
  }
  std::string best;
  std::size_t fewest = SIZE_MAX;
  for (const auto& [molecule, ion] : plainNames(classes_[formula.ion_class], formula, ions_)) {
    std::vector<std::string> flags = flagsAgainst(molecule, space_);
    if (ion >= reported_) flags.emplace_back("-ions");
    if (flags.empty()) flags.emplace_back("another rule of the library");
    if (flags.size() >= fewest) continue;
    fewest = flags.size();
    best = fmt::format("{} as {} ({})", molecule.toString(), ions_[ion].name, join(flags, "; "));
  }
  return best;
}

}  // namespace mixtura::scoring
