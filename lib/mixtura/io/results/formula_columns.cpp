#include <mixtura/base/text.h>
#include <mixtura/io/results/formula_columns.h>

#include <algorithm>

namespace mixtura {

FormulaColumns::FormulaColumns(std::string library, const std::vector<NuclideId>& further_atoms,
                               const std::vector<NuclideId>& further_isotopes)
    : isotopes_{nuclideId("13C"), nuclideId("15N"), nuclideId("34S")} {
  for (const NuclideId isotope : further_isotopes) {
    if (std::ranges::count(isotopes_, isotope) == 0) isotopes_.push_back(isotope);
  }
  TableColumns<DescribedFormula> composition = descriptorColumns({"mass", "C", "H", "N", "O", "P", "S"});
  for (const NuclideId nuclide : further_atoms) composition.push_back(atomColumn(nuclide));

  TableColumns<Row> isotopologues;
  const auto intensity = [](const Row& row, std::size_t isotope) {
    return row.values.isotopologues.empty() ? NAN : row.values.isotopologues[isotope];
  };
  for (std::size_t i = 0; i < isotopes_.size(); ++i) {
    isotopologues.emplace_back("int" + lowerCase(nuclideName(isotopes_[i])),
                               [=](auto& row) { return intensity(row, i); });
  }
  isotopologues.emplace_back(
      "dev_n_c",
      [=](auto& row) { return carbonDeviation(row.values.intensity, intensity(row, 0), row.formula.carbon); },
      withDecimals(4));

  const auto measured_defect = [](const Row& row) {
    const double ppm = std::isnan(row.values.ppm) ? 0 : row.values.ppm;
    return kendrickMassDefect(row.formula.mass * (1 + ppm * 1e-6), row.formula.nominal_mass);
  };
  runs_ = {{{{"ion", [](auto& row) { return row.values.ion; }}}, descriptorColumns({"formula"})},
           {{{"ppm", [](auto& row) { return row.values.ppm; }, withDecimals(4)}}, composition},
           {isotopologues, descriptorColumns({"dbe", "ai", "ai_mod", "nosc"})},
           {{{"kmd", measured_defect, withDecimals(6)}}, descriptorColumns({"z_star", "class"})},
           {{{"n_assignments", [](auto& row) { return row.values.n_assignments; }},
             {"n_occurrence", [](auto& row) { return row.values.n_occurrence; }}},
            descriptorColumns({"oc", "hc", "nc", "sc", "dbe_o", "delg0_cox", "relint13c_calc", "relint34s_calc"})}};
  runs_.back().of_formula.emplace_back("formula_key",
                                       [prefix = std::move(library)](auto& f) { return formulaKey(prefix, f.name); });
}

std::vector<std::string> FormulaColumns::header() const {
  std::vector<std::string> names;
  for (const Run& run : runs_) names = namesOf(run.of_formula, namesOf(run.of_row, std::move(names)));
  return names;
}

FormulaCells FormulaColumns::cells(const Formula& formula) const {
  const DescribedFormula described{formula};
  FormulaCells result{.mass = formula.mass(), .nominal_mass = formula.nominalMass(), .carbon = described.atoms.c};
  thread_local RowBuffer row;
  row.clear();
  for (std::size_t i = 0; i < runs_.size(); ++i) {
    result.cuts.at(i) = formatCells(runs_[i].of_formula, described, row).view().size();
  }
  result.text = row.view();
  return result;
}

RowBuffer& FormulaColumns::format(const FormulaCells& cells, const AssignmentValues& values, RowBuffer& row) const {
  for (std::size_t i = 0, start = 0; i < runs_.size(); start = cells.cuts[i++]) {
    formatCells(runs_[i].of_row, {cells, values}, row)
        .cells(std::string_view(cells.text).substr(start, cells.cuts[i] - start));
  }
  return row;
}

std::string formulaKey(std::string_view library, std::string_view formula) {
  return std::string(library).append(":").append(formula);
}

}  // namespace mixtura
