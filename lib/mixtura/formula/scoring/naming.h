// Turns an ion into a molecule and an ion type, as far as the user's rules allow.
#pragma once

#include <mixtura/formula/matcher.h>
#include <mixtura/formula/scoring/ion_class.h>

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

namespace mixtura::scoring {

/// The matcher's ion types, then the other usual ones of their polarity. Where several give one ion, the plainest is
/// first.
std::vector<Ion> withUsualIonTypes(std::vector<Ion> ions);

struct PlainName {
  Formula molecule;
  std::size_t ion;
};

/// The molecules that give the ion as one of these types, whatever a library allows. Adducts come before salts.
std::vector<PlainName> plainNames(const IonClass& ion_class, const IonFormula& formula, const std::vector<Ion>& ions);

class Namer {
 public:
  /// The matcher and the classes must outlive the namer. With `finds_ions` all usual ion types may be reported.
  Namer(const Matcher& matcher, const ClassTable& classes, bool finds_ions);

  [[nodiscard]] const std::vector<Ion>& ions() const { return ions_; }

  /// How many of the ion types, from the first on, may be reported.
  [[nodiscard]] std::size_t reported() const { return reported_; }

  /// The molecule that gives the ion as this type, if the library has it. `mz` is the measured one.
  std::optional<Candidate> name(const IonFormula& formula, std::size_t ion, double mz);

  /// By the first of the types below `end` that has one.
  std::optional<Candidate> firstName(const IonFormula& formula, std::size_t end, double mz);

  /// The key of the ion that a molecule gives as this type.
  [[nodiscard]] std::uint64_t keyAs(const Atoms& molecule, std::size_t ion) const;

  /// For an ion that cannot be reported: what it is, and which flag would admit it.
  std::string obstacleTo(const IonFormula& formula, double mz);

 private:
  const std::optional<Atoms>& heteroatoms(std::uint32_t ion_class, std::size_t ion);
  [[nodiscard]] bool admits(Atoms atoms, double mass) const;

  const Matcher& matcher_;
  const ClassTable& classes_;
  FormulaSpace space_;  ///< the matcher's, opened up where the elements are to be found
  std::vector<Ion> ions_;
  std::size_t reported_;
  struct Change {
    int c, h, o;
    std::uint64_t key;
  };
  std::vector<Change> changes_;                                        ///< by ion type
  std::vector<std::uint64_t> column_keys_;                             ///< by column
  std::unordered_map<std::size_t, std::optional<Atoms>> heteroatoms_;  ///< by class and ion type
};

}  // namespace mixtura::scoring
