// How likely a formula is among those of its nominal mass in the sample at hand.
#pragma once

#include <mixtura/formula/composition_prior.h>
#include <mixtura/formula/key_map.h>
#include <mixtura/formula/local_counts.h>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace mixtura {

/// Learns the sample's classes (ion type and heteroatoms other than O), and the oxygen and hydrogen of each.
/// Decoy classes are learned apart from real ones, but a class not yet seen has the same chance in both worlds.
class CompositionModel {
 public:
  CompositionModel(const Matcher& matcher, std::size_t asked_ions, bool plausibility);

  [[nodiscard]] const CompositionPrior& prior() const { return prior_; }

  /// `class_key` is the same for candidates of one class and one world.
  void add(double mz, const Candidate& candidate, std::uint64_t class_key, double weight);
  [[nodiscard]] double probability(double mz, const Candidate& candidate, std::uint64_t class_key) const;

 private:
  struct Profile {
    Profile();
    void add(double mz, int oxygen_atoms, int hydrogen_bin, double weight);
    LocalCounts oxygen;
    LocalCounts hydrogen;
  };

  CompositionPrior prior_;
  LocalCounts ions_;
  std::vector<LocalCounts> heteroatoms_;  ///< by column
  Profile all_classes_;
  std::vector<Profile> classes_{1};  ///< the first stays empty
  KeyMap<std::uint32_t> class_index_;
};

}  // namespace mixtura
