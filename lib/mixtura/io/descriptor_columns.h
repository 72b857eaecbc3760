// The columns that follow from a neutral formula alone. Tables, figures and the explorer all take them from here.
#pragma once

#include <mixtura/chem/descriptors.h>
#include <mixtura/io/columns.h>

#include <initializer_list>
#include <string_view>

namespace mixtura {

/// A formula with what several of its columns need.
struct DescribedFormula {
  const Formula& formula;
  std::string name = formula.toString();
  Composition atoms = Composition::of(formula);
};

/// Those that have a title are added to the assignments of a figure where a table lacks them.
const TableColumns<DescribedFormula>& descriptorColumns();

TableColumns<DescribedFormula> descriptorColumns(std::initializer_list<std::string_view> names);

/// The atoms of an element with all its isotopes, or those of one heavy isotope.
TableColumn<DescribedFormula> atomColumn(NuclideId nuclide, std::string title = {});

}  // namespace mixtura
