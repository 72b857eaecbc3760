// Quantities of one formula, after Table 2 of Leefmann et al. 2019 (UltraMassExplorer).
#pragma once

#include <mixtura/chem/formula.h>

#include <string>

namespace mixtura {

/// Element totals, heavy isotopes included.
struct Composition {
  int c = 0, h = 0, n = 0, o = 0, p = 0, s = 0;
  int halogens = 0;
  int other_valence_excess = 0;  ///< Σ (valence − 2) over all other atoms

  static Composition of(const Formula& formula);
};

/// Double bond equivalents: 1 + Σ (valence − 2) / 2.
double dbe(const Composition& atoms);

/// Koch and Dittmar's index, halogens counted as H. NaN where its divisor is not positive.
double aromaticityIndex(const Composition& atoms);

/// The same with half of the oxygen.
double modifiedAromaticityIndex(const Composition& atoms);

/// Nominal oxidation state of carbon (LaRowe and Van Cappellen), halogens at −1. NaN without carbon.
double nosc(const Composition& atoms);

/// Gibbs energy of the oxidation half reaction, in kJ per mol of carbon.
double gibbsEnergyOfOxidation(double carbon_oxidation_state);

/// Nominal mass − CH2 Kendrick mass.
double kendrickMassDefect(double neutral_mass, int nominal_mass);

int zStar(int nominal_mass);

/// The heteroatoms with their counts, such as `N1O4S1`; `HC` for a hydrocarbon.
std::string heteroatomClass(const Formula& formula);

/// The elements present, such as `CHO` or `CHNOS`.
std::string elementGroup(const Formula& formula);

/// The homologous series: a heteroatom class with one DBE, such as `O2 DBE 3`.
std::string seriesName(const Formula& formula);

/// As heteroatomClass, but without oxygen; `None` where nothing is left.
std::string heteroatomsBesidesOxygen(const Formula& formula);

/// The intensity of the isotopologue for each atom, in per cent of its parent, as in UltraMassExplorer.
inline constexpr double kPercent13CPerAtom = 1.08;
inline constexpr double kPercent34SPerAtom = 4.47;

/// The carbon atoms that the 13C peak indicates, less those of the formula. NaN without that peak.
double carbonDeviation(double intensity, double intensity_13c, int carbon);

}  // namespace mixtura
