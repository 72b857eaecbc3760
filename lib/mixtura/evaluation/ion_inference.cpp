#include <mixtura/base/error.h>
#include <mixtura/chem/descriptors.h>
#include <mixtura/evaluation/ion_inference.h>

#include <algorithm>
#include <optional>

namespace mixtura {
namespace {

/// Wide enough for any instrument that assigns formulas, and narrow against the differences between ions.
constexpr double kFitTolerance = 0.02;
constexpr int kHighestCharge = 3;

/// The rounding of a mass with four decimals, twice over; an electron is five times as much.
constexpr double kRoundingOfMass = 1e-4;

/// Metal adducts come first, because a metal is rarely part of the molecule. Radical ions take what has no whole DBE.
std::vector<Ion> usualIons() {
  std::vector<Ion> ions;
  for (const char* name :
       {"[M+Na]+", "[M+K]+", "[M+H]+", "[M+NH4]+", "[M]+", "[M+2Na]2+", "[M+H+Na]2+", "[M+2H]2+", "[M]2+", "[M+3H]3+",
        "[M-H]-", "[M+Cl]-", "[M+HCOO]-", "[M+CH3COO]-", "[M]-", "[M-2H]2-", "[M-3H]3-", "[M]"}) {
    ions.push_back(Ion::parse(name));
  }
  return ions;
}

bool hasWholeDbe(const Formula& formula) {
  const double equivalents = dbe(Composition::of(formula));
  return equivalents == std::floor(equivalents);
}

/// The size of the charge at which the formula itself has the m/z, or 0.
int chargeAsIon(const StatedFormula& stated) {
  const double mass = stated.formula.mass();
  for (int charge = 1; charge <= kHighestCharge; ++charge) {
    if (std::abs(mass / charge - stated.mz) < kFitTolerance) return charge;
  }
  return 0;
}

std::optional<std::uint32_t> nearestIon(const StatedFormula& stated, std::span<const Ion> ions, Polarity polarity) {
  if (ions.empty()) return std::nullopt;
  const double mass = stated.formula.mass();
  std::optional<std::uint32_t> nearest;
  double least = kFitTolerance;
  for (std::uint32_t i = 0; i < ions.size(); ++i) {
    const double error = std::abs(ions[i].mz(mass) - stated.mz);
    if (error < least && (polarity == Polarity::Unknown || ions[i].polarity() == polarity)) {
      nearest = i;
      least = error;
    }
  }
  return nearest;
}

/// The first ion that leaves a molecule with a whole DBE, or else the first that leaves any.
std::optional<InferredMolecule> removeIon(const Formula& charged, int charge, std::span<const Ion> ions,
                                          Polarity polarity) {
  std::optional<InferredMolecule> radical;
  for (std::uint32_t i = 0; i < ions.size(); ++i) {
    if (ions[i].polarity() != polarity || ions[i].divisor() != charge) continue;
    InferredMolecule molecule{Formula(charged).add(ions[i].change, -1), i};
    const std::vector<Formula::Term>& terms = molecule.formula.terms();
    if (terms.empty() || std::ranges::any_of(terms, [](Formula::Term term) { return term.count < 0; })) continue;
    if (std::abs(ions[i].mz(molecule.formula.mass()) - charged.mass() / charge) > kFitTolerance) continue;  // a dimer
    if (hasWholeDbe(molecule.formula)) return molecule;
    if (!radical) radical = std::move(molecule);
  }
  return radical;
}

/// Of most rows that state one or whose ion gains or loses atoms.
Polarity prevailingPolarity(std::span<const StatedFormula> rows, std::span<const Ion> ions) {
  std::ptrdiff_t balance = 0;
  for (const StatedFormula& row : rows) {
    Polarity polarity = row.polarity;
    if (polarity == Polarity::Unknown && chargeAsIon(row) == 0) {
      if (const auto ion = nearestIon(row, ions, Polarity::Unknown)) polarity = ions[*ion].polarity();
    }
    balance += polarity == Polarity::Positive ? 1 : polarity == Polarity::Negative ? -1 : 0;
  }
  return balance > 0 ? Polarity::Positive : balance < 0 ? Polarity::Negative : Polarity::Unknown;
}

/// How many electrons the m/z has beyond the formula's atoms.
double electronsOf(const StatedFormula& row, int charge) {
  const double mz = std::abs(row.calculated_mz - row.mz) < kFitTolerance ? row.calculated_mz : row.mz;
  return (mz - row.formula.mass() / charge) / kElectronMass;
}

bool isMost(std::size_t count, std::size_t all) {
  return 3 * count > 2 * all;
}

/// Where the "m/z" of most molecules is their own mass, they are radical ions only if the electron shows. The user's
/// polarity yields only to masses that are the formulas' own to the last digits.
bool holdsNeutralMasses(std::span<const StatedFormula> rows, Polarity chosen) {
  const auto is_neutral = [&](const StatedFormula& row) {
    if (chargeAsIon(row) != 1 || !hasWholeDbe(row.formula)) return false;
    const double electrons = electronsOf(row, 1);
    if (row.polarity == Polarity::Positive) return std::round(electrons) != -1;
    if (row.polarity == Polarity::Negative) return std::round(electrons) != 1;
    return chosen != Polarity::Unknown && chosen != Polarity::Neutral &&
           std::abs(electrons) * kElectronMass < kRoundingOfMass;
  };
  return isMost(std::ranges::count_if(rows, is_neutral), rows.size());
}

/// A cation is lighter than its atoms by an electron, and an anion heavier. Most rows must agree.
Polarity polarityByElectronMass(std::span<const StatedFormula> rows) {
  std::size_t all = 0, lighter = 0, heavier = 0, equal = 0;
  for (const StatedFormula& row : rows) {
    const int charge = chargeAsIon(row);
    if (charge == 0) continue;
    const double electrons = std::round(electronsOf(row, charge));
    ++all;
    lighter += electrons == -1;
    heavier += electrons == 1;
    equal += electrons == 0 && hasWholeDbe(row.formula);
  }
  if (all == 0) return Polarity::Unknown;
  if (isMost(lighter, all)) return Polarity::Positive;
  if (isMost(heavier, all)) return Polarity::Negative;
  if (isMost(equal, all)) return Polarity::Neutral;
  fail(Fault::MissingParameter,
       "The formulas are those of the ions, but their m/z do not tell the sign of the charge. Give -polarity, which is "
       "neutral for the masses of molecules.");
}

/// `[M+FA-H]-` is `[M+HCOO]-`.
std::uint32_t indexOf(const Ion& ion, std::vector<Ion>& ions) {
  const auto is_same = [&](const Ion& other) {
    return other.charge == ion.charge && other.change == ion.change &&
           std::abs(other.mz(1) - ion.mz(1)) < kFitTolerance;
  };
  const auto index = static_cast<std::uint32_t>(std::ranges::find_if(ions, is_same) - ions.begin());
  if (index == ions.size()) ions.push_back(ion);
  return index;
}

}  // namespace

IonInference inferIons(std::span<const StatedFormula> stated, const IonInferenceOptions& options) {
  const std::vector<Ion> ions = options.ions.empty() ? usualIons() : options.ions;
  IonInference result{.ions = ions};
  result.has_neutral_masses =
      options.ions.empty() && options.kind != FormulaKind::Ion && holdsNeutralMasses(stated, options.polarity);
  Polarity prevailing = options.polarity;
  if (prevailing == Polarity::Unknown &&
      std::ranges::all_of(ions, [&](const Ion& ion) { return ion.polarity() == ions.front().polarity(); })) {
    prevailing = ions.front().polarity();
  }
  if (prevailing == Polarity::Unknown) prevailing = prevailingPolarity(stated, ions);
  if (prevailing == Polarity::Unknown) prevailing = result.guessed_polarity = polarityByElectronMass(stated);

  for (const StatedFormula& row : stated) {
    const int charge = chargeAsIon(row);
    Polarity known = options.polarity == Polarity::Unknown ? row.polarity : options.polarity;
    if (result.has_neutral_masses && charge == 1) known = Polarity::Neutral;
    const Polarity likely = known == Polarity::Unknown ? prevailing : known;
    const bool is_ion = charge > 0 && options.kind != FormulaKind::Neutral;
    const auto explain = [&](std::span<const Ion> among, Polarity polarity) -> std::optional<InferredMolecule> {
      if (is_ion) return removeIon(row.formula, charge, among, polarity);
      const auto ion = options.kind == FormulaKind::Ion ? std::nullopt : nearestIon(row, among, polarity);
      return ion ? std::optional(InferredMolecule{row.formula, *ion}) : std::nullopt;
    };
    const std::span<const Ion> named = options.ions.empty() ? row.ions : std::span<const Ion>();
    auto molecule = explain(named, likely);
    if (!molecule && known == Polarity::Unknown && !is_ion) molecule = explain(named, known);
    if (molecule && (!is_ion || hasWholeDbe(molecule->formula))) {
      molecule->ion = indexOf(named[molecule->ion], result.ions);
    } else {
      molecule = explain(ions, charge > 0 ? likely : known);
    }
    if (molecule && is_ion && likely != Polarity::Neutral) ++result.ion_formulas;
    if (!molecule) {
      molecule = {row.formula, indexOf(Ion::standard(likely), result.ions)};
      ++result.misfits;
    }
    result.molecules.push_back(std::move(*molecule));
  }
  return result;
}

}  // namespace mixtura
