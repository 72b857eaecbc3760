// A mixture model of one spectrum. Each peak is noise, a compound that the library lacks, an isotopologue, or one of
// its candidates; what the peaks say about the sample in turn weighs the readings of each of them.
#pragma once

#include <mixtura/formula/composition_model.h>
#include <mixtura/formula/isotope_model.h>
#include <mixtura/formula/neighbours.h>
#include <mixtura/formula/peak_context.h>
#include <mixtura/formula/rival_search.h>
#include <mixtura/formula/verdict.h>

#include <array>
#include <cstdint>
#include <vector>

namespace mixtura {

enum PeakKind : std::uint8_t { kNoise, kUnknown, kUnknownMultiplyCharged, kFormula, kIsotopologue, kPeakKinds };

/// A formula that a peak may have.
struct Interpretation {
  Candidate candidate;
  Role role = Role::Target;
  std::uint64_t molecule_key = 0;  ///< differs between a formula and its decoy
  std::uint64_t class_key = 0;
  IsotopeEvidence isotopes;

  // Set by SampleModel::weigh. The first three are odds against a peak of unknown origin; their product is `odds`.
  double mass_odds = 0;
  double composition_odds = 0;
  double neighbour_odds = 0;
  double odds = 0;
  double probability = 0;
};

struct PeakBelief {
  std::vector<Interpretation> readings;
  std::array<IsotopeEvidence, IsotopeModel::kHighestUnknownCharge> if_unknown;  ///< by charge − 1

  // Set by SampleModel::weigh.
  std::array<double, kPeakKinds> kinds{};  ///< probabilities
  IsotopeEvidence without_formula;         ///< over noise and the unknown compounds
  double total_odds = 0;
  ByRelation explained{};  ///< the parts of kinds[kFormula] that are owed to neighbours
};

class SampleModel {
 public:
  /// The context and the search must outlive the model.
  SampleModel(const PeakContext& context, const RivalSearch& search, bool plausibility);

  [[nodiscard]] Interpretation reading(const Candidate& candidate, Role role) const;

  /// Sets the probabilities of a peak from what was learned of the others. `isotopologue_rate` is a Claim's.
  void weigh(std::size_t position, double isotopologue_rate, PeakBelief& belief) const;

  void learn(std::size_t position, const PeakBelief& belief) { count(position, belief, 1); }

  /// Takes back what learn() took from this belief.
  void forget(std::size_t position, const PeakBelief& belief) { count(position, belief, -1); }

  /// For a reading of a weighed belief.
  [[nodiscard]] ScoreParts score(const PeakBelief& belief, const Interpretation& reading) const;

 private:
  void count(std::size_t position, const PeakBelief& belief, double sign);
  [[nodiscard]] double share(std::size_t position, PeakKind kind) const;

  const PeakContext& context_;
  const Matcher& matcher_;
  CompositionModel composition_;
  std::vector<LocalCounts> kinds_;  ///< by the strength of the peak
  Neighbours neighbours_;
};

}  // namespace mixtura
