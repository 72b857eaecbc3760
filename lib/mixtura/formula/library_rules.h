// What defines a formula library, after Table 1 of Leefmann et al. 2019 (UltraMassExplorer).
#pragma once

#include <mixtura/chem/elements.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace mixtura {

/// A limit that is empty does not apply.
struct LibraryRules {
  std::string preset = "nom";
  std::vector<std::string> elements;  ///< such as `P0-0`; they replace the preset's ranges or add to them
  std::vector<std::string> labels;    ///< isotopes that are part of the molecules, not of their natural pattern
  double mass_min = 0;
  double mass_max = 702;
  std::optional<double> max_oc = 1.2;
  std::optional<double> max_nc = 1.3;
  std::optional<double> max_pc = 0.3;
  std::optional<double> max_sc = 0.8;
  double dbe_min = 0;
  std::optional<double> dbe_max;
  bool integer_dbe = true;
  bool heteroatom_rule = true;  ///< Kind and Fiehn's check of formulas that are rich in several heteroatoms
  std::string list_checksum;    ///< set for a user's list of formulas, which the other rules only describe

  /// Whether `elements` holds `auto`: scoring may then report the elements that it finds, which have columns for that.
  [[nodiscard]] bool findsElements() const;

  [[nodiscard]] bool isList() const { return !list_checksum.empty(); }
  bool operator==(const LibraryRules&) const = default;
};

inline constexpr int kUnlimitedAtoms = 9999;

/// For a main isotope, the range holds for the element's total.
struct ElementRange {
  NuclideId nuclide;
  int min = 0;
  int max = 0;

  /// Reads `Cl0-3`, `13C0-1`, `Fe1` (exactly one) and `O2-` (two or more). Other text is an Error (IllegalParameter).
  static ElementRange parse(std::string_view text);

  [[nodiscard]] std::string toString() const;
  bool operator==(const ElementRange&) const = default;
};

const std::vector<std::string>& presetNames();

/// The preset's ranges with the user's changes: C, H, N, O, P and S, then further elements, then isotopes.
std::vector<ElementRange> elementRanges(const LibraryRules& rules);

/// Where the rules find elements, they are opened up: for those elements, for any number of N and H, and for any
/// ratios. What the user set stays. The columns are the same.
LibraryRules withFoundElements(LibraryRules rules);

/// The preset and every departure from it, such as `nom+P0-0+mass_max=300`. Equal names mean equal libraries.
std::string libraryName(const LibraryRules& rules);

/// One `name=value` line for each rule. Library files hold this text, so names must keep their meaning.
std::string rulesToText(const LibraryRules& rules);

/// Empty where the text is not one that rulesToText gives.
std::optional<LibraryRules> rulesFromText(std::string_view text);

}  // namespace mixtura
