// Classes that follow from a formula's ratios of elements. They are regions, and identify no compound.
#pragma once

#include <mixtura/chem/descriptors.h>
#include <mixtura/statistics/composition.h>

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace mixtura {

struct RatioLimits {
  double least = 0, most = 0;
  bool includes_least = true, includes_most = true;

  /// Reads `(0.3, 0.55]`, where a square bracket includes its limit, and `0.3:0.55`, which includes both.
  static std::optional<RatioLimits> parse(std::string_view text);

  [[nodiscard]] bool contain(double ratio) const;
};

/// A rectangle of the van Krevelen diagram.
struct CompoundClass {
  std::string name;
  RatioLimits oc, hc;
};

using CompoundClasses = std::vector<CompoundClass>;

/// The names of all regions that hold the formula, with `;` between them, or `other`.
std::string compoundClass(const Composition& atoms, const CompoundClasses& classes);

/// After Kellerman et al. 2014: `polycyclic aromatic`, `polyphenol`, `highly unsaturated` or `aliphatic`.
/// `other` without carbon.
std::string aromaticityClass(const Composition& atoms);

/// Carboxyl-rich alicyclic molecules, after Hertkorn et al. 2006.
bool isCramLike(const Composition& atoms);

struct SampleClassShare {
  std::size_t sample;
  std::string level;  ///< `compound_class` or `aromaticity_class`
  std::string name;
  ClassShare share;
};

/// For each sample and level, every class that any of the samples has, in alphabetical order.
std::vector<SampleClassShare> compoundClassShares(const AssignmentTable& table, const CompoundClasses& classes);

}  // namespace mixtura
