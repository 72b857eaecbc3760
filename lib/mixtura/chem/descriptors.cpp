#include <fmt/core.h>
#include <mixtura/chem/descriptors.h>

#include <cmath>

namespace mixtura {
namespace {

double aromaticity(const Composition& atoms, double oxygen) {
  const double divisor = atoms.c - oxygen - atoms.s - atoms.n - atoms.p;
  if (divisor <= 0) return NAN;
  return (1 + atoms.c - oxygen - atoms.s - (atoms.h + atoms.halogens + atoms.n + atoms.p) / 2.0) / divisor;
}

std::string heteroatoms(const Formula& formula, bool with_counts) {
  const Formula light = formula.monoisotopic();
  std::string text;
  for (const auto& [nuclide, count] : light.terms()) {
    const std::string_view symbol = nuclides()[nuclide].symbol;
    if (symbol == "C" || symbol == "H") continue;
    text += symbol;
    if (with_counts) text += std::to_string(count);
  }
  return text;
}

}  // namespace

Composition Composition::of(const Formula& formula) {
  Composition atoms;
  for (const auto& [nuclide, count] : formula.terms()) {
    const std::string_view symbol = nuclides()[nuclide].symbol;
    constexpr std::string_view kCommon = "CHNOPS";
    int* const totals[] = {&atoms.c, &atoms.h, &atoms.n, &atoms.o, &atoms.p, &atoms.s};
    if (const auto at = kCommon.find(symbol); at != std::string_view::npos) {
      *totals[at] += count;
    } else if (symbol == "F" || symbol == "Cl" || symbol == "Br" || symbol == "I") {
      atoms.halogens += count;
    } else {
      atoms.other_valence_excess += count * (valence(nuclide) - 2);
    }
  }
  return atoms;
}

double dbe(const Composition& atoms) {
  return 1 + (2 * atoms.c - atoms.h - atoms.halogens + atoms.n + atoms.p + atoms.other_valence_excess) / 2.0;
}

double aromaticityIndex(const Composition& atoms) {
  return aromaticity(atoms, atoms.o);
}

double modifiedAromaticityIndex(const Composition& atoms) {
  return aromaticity(atoms, atoms.o / 2.0);
}

double nosc(const Composition& atoms) {
  if (atoms.c <= 0) return NAN;
  const int electrons = 4 * atoms.c + atoms.h - 3 * atoms.n - 2 * atoms.o + 5 * atoms.p - 2 * atoms.s - atoms.halogens;
  return 4 - static_cast<double>(electrons) / atoms.c;
}

double gibbsEnergyOfOxidation(double carbon_oxidation_state) {
  return 60.3 - 28.5 * carbon_oxidation_state;
}

double kendrickMassDefect(double neutral_mass, int nominal_mass) {
  return nominal_mass - neutral_mass * 14 / 14.01565;
}

int zStar(int nominal_mass) {
  return nominal_mass % 14 - 14;
}

std::string heteroatomClass(const Formula& formula) {
  const std::string text = heteroatoms(formula, true);
  return text.empty() ? "HC" : text;
}

std::string elementGroup(const Formula& formula) {
  return std::string(formula.count("C") > 0 ? "C" : "") + (formula.count("H") > 0 ? "H" : "") +
         heteroatoms(formula, false);
}

std::string seriesName(const Formula& formula) {
  return fmt::format("{} DBE {}", heteroatomClass(formula), dbe(Composition::of(formula)));
}

std::string heteroatomsBesidesOxygen(const Formula& formula) {
  const std::string text = heteroatoms(formula.monoisotopic().add(nuclideId("O"), -formula.count("O")), true);
  return text.empty() ? "None" : text;
}

double carbonDeviation(double intensity, double intensity_13c, int carbon) {
  return intensity_13c > 0 ? 100 * intensity_13c / intensity / kPercent13CPerAtom - carbon : NAN;
}

}  // namespace mixtura
