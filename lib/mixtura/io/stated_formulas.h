// The ways in which other software writes formulas into a table.
#pragma once

#include <mixtura/chem/formula.h>
#include <mixtura/chem/ion.h>
#include <mixtura/model/text_column.h>

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace mixtura {

/// As Formula::tryParse, and also `C,11,H,17,13C,1`, `C9 ^13C H8`, `H8_C6_O6`, `C_5 H_4 O_2` and a charge behind the
/// formula.
std::optional<Formula> parseStatedFormula(std::string_view text);

/// Whether it is a formula with hydrogen and several carbon atoms, which the name of a class or a sample hardly is.
bool isOrganicFormula(std::string_view text);

/// Whether the cell says that there is no formula: empty, `NA`, `unassigned` and the like.
bool statesNoFormula(std::string_view cell);

/// The atom that a column of this name would count: `C`, `13C`, `C13` or `C_13`.
std::optional<NuclideId> nuclideOfHeader(std::string_view name);

/// The ions that other software may mean by `[M+H]1+`, `M+FA-H`, `ION=[M+Na]+` or a list of such. Where the sign of the
/// charge is lacking, there is one of either sign. Other text gives none.
std::vector<Ion> parseStatedIons(std::string_view text);

/// The column of formulas: the one named `wanted`, or else one with a usual name.
std::optional<std::size_t> findFormulaColumn(std::span<const std::string> header, std::string_view wanted);

/// The adjoining columns around `C` and `H` that count atoms, heavy isotopes (`13C`, `C13`) apart from the light ones.
std::vector<std::size_t> findAtomColumns(std::span<const std::string> header);

/// The formula of each row, empty where it is unassigned. The columns that count atoms are taken out of `columns`.
/// Errors name `path`, and a row by its m/z and by its entry in `lines`, if there are any.
std::vector<Formula> takeFormulas(std::vector<TextColumn>& columns, std::string_view wanted, std::span<const double> mz,
                                  const std::string& path, std::span<const std::size_t> lines = {});

}  // namespace mixtura
