#include <mixtura/io/descriptor_columns.h>

#include <algorithm>

namespace mixtura {

TableColumn<DescribedFormula> atomColumn(NuclideId nuclide, std::string title) {
  const auto count = [nuclide, is_element = mainIsotope(nuclide) == nuclide](const DescribedFormula& f) {
    return is_element ? f.formula.count(nuclides()[nuclide].symbol) : f.formula.count(nuclide);
  };
  return {nuclideName(nuclide), count, {}, std::move(title)};
}

const TableColumns<DescribedFormula>& descriptorColumns() {
  constexpr NumberFormat kRatio = withDecimals(6);
  static const TableColumns<DescribedFormula> columns{
      {"formula", &DescribedFormula::name},
      {"mass", [](auto& f) { return f.formula.mass(); }, kAsMass, "Neutral mass (Da)"},
      atomColumn(nuclideId("C"), "Carbon number"),
      atomColumn(nuclideId("H"), "Hydrogen atoms"),
      atomColumn(nuclideId("N"), "Nitrogen atoms"),
      atomColumn(nuclideId("O"), "Oxygen atoms"),
      atomColumn(nuclideId("P"), "Phosphorus atoms"),
      atomColumn(nuclideId("S"), "Sulfur atoms"),
      {"oc", [](auto& f) { return 1.0 * f.atoms.o / f.atoms.c; }, kRatio, "O/C"},
      {"hc", [](auto& f) { return 1.0 * f.atoms.h / f.atoms.c; }, kRatio, "H/C"},
      {"nc", [](auto& f) { return 1.0 * f.atoms.n / f.atoms.c; }, kRatio, "N/C"},
      {"sc", [](auto& f) { return 1.0 * f.atoms.s / f.atoms.c; }, kRatio, "S/C"},
      {"dbe", [](auto& f) { return dbe(f.atoms); }, withDecimals(1), "DBE"},
      {"dbe_o", [](auto& f) { return dbe(f.atoms) - f.atoms.o; }, withDecimals(1), "DBE − O"},
      {"ai", [](auto& f) { return aromaticityIndex(f.atoms); }, kRatio, "Aromaticity index"},
      {"ai_mod", [](auto& f) { return modifiedAromaticityIndex(f.atoms); }, kRatio, "Modified aromaticity index"},
      {"nosc", [](auto& f) { return nosc(f.atoms); }, kRatio, "Nominal oxidation state of carbon"},
      {"delg0_cox", [](auto& f) { return gibbsEnergyOfOxidation(nosc(f.atoms)); }, withDecimals(4),
       "ΔG° of carbon oxidation (kJ/mol C)"},
      {"z_star", [](auto& f) { return zStar(f.formula.nominalMass()); }, {}, "z*"},
      {"class", [](auto& f) { return heteroatomClass(f.formula); }, {}, "Heteroatom class"},
      {"elements", [](auto& f) { return elementGroup(f.formula); }, {}, "Elements"},
      {"heteroatoms", [](auto& f) { return heteroatomsBesidesOxygen(f.formula); }, {}, "Heteroatoms besides oxygen"},
      {"series", [](auto& f) { return seriesName(f.formula); }, {}, "Homologous series"},
      {"relint13c_calc", [](auto& f) { return f.atoms.c * kPercent13CPerAtom; }, withDecimals(2)},
      {"relint34s_calc", [](auto& f) { return f.atoms.s * kPercent34SPerAtom; }, withDecimals(2)}};
  return columns;
}

TableColumns<DescribedFormula> descriptorColumns(std::initializer_list<std::string_view> names) {
  const TableColumns<DescribedFormula>& all = descriptorColumns();
  TableColumns<DescribedFormula> chosen;
  for (const std::string_view name : names) {
    chosen.push_back(all.at(std::ranges::find(all, name, &TableColumn<DescribedFormula>::name) - all.begin()));
  }
  return chosen;
}

}  // namespace mixtura
