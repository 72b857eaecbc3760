#include <mixtura/base/text.h>
#include <mixtura/flags/library_flags.h>

namespace mixtura {

void declareLibraryFlags(Tool& tool, LibraryRules& rules) {
  constexpr double kOff = -1;
  constexpr double kHeaviestMass = 10'000;
  constexpr double kGreatestDbe = 1000;

  tool.option("library", rules.preset,
              "Preset of formulas of C, H, N, O, P and S. nom has at most 6 N, 3 P and 3 S, chnosp any number. Both "
              "have the isotopologues with one 13C and one 34S; _15N adds those with one 15N.")
      .allowed = presetNames();
  tool.option("elements", rules.elements,
              "Ranges of atoms that replace the preset's or add to them, such as P0-0 Cl0-3 Fe0-1 37Cl0-1 D0-5. An "
              "element's range includes its isotopes. In FormulaAssigner, auto finds F, Cl, Br, I, Si, Fe, V, Ni, Cu, "
              "Zn, Ca, nitrogen-rich formulas and small acids.");
  tool.option("mass_min", rules.mass_min, "Least neutral mass (Da).").range(0, kHeaviestMass);
  tool.option("mass_max", rules.mass_max, "Greatest neutral mass (Da).").range(1, kHeaviestMass);
  tool.option("labels", rules.labels,
              "Isotopes of -elements that were introduced on purpose, such as 13C: formulas with them are assignments "
              "of their own, not isotopologues. D, and any isotope whose range starts above 0, always are.")
      .advanced();

  const std::pair<std::string, std::optional<double>&> ratios[] = {
      {"O", rules.max_oc}, {"N", rules.max_nc}, {"P", rules.max_pc}, {"S", rules.max_sc}};
  for (const auto& [element, limit] : ratios) {
    tool.option(fmt::format("max_{}c", lowerCase(element)), limit, kOff,
                fmt::format("Greatest ratio of {} to C atoms; -1 switches the rule off.", element))
        .range(kOff, 1000)
        .advanced();
  }
  tool.option(
          "dbe_min", rules.dbe_min,
          "Least number of double bond equivalents (DBE). 0 means H <= 2C + 2 + N + P; -1000 switches the rule off.")
      .range(-kGreatestDbe, kGreatestDbe)
      .advanced();
  tool.option("dbe_max", rules.dbe_max, kOff, "Greatest DBE; -1 switches the rule off.")
      .range(kOff, kGreatestDbe)
      .advanced();
  tool.option("integer_dbe", rules.integer_dbe, "Demand a whole DBE of the neutral molecule, which excludes radicals.")
      .advanced();
  tool.option("heteroatom_rule", rules.heteroatom_rule,
              "Reject formulas that are rich in several of N, O, P and S at once (rule 6 of Kind and Fiehn).")
      .advanced();
}

}  // namespace mixtura
