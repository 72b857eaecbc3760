// Formulas of complex mixtures come in series, so one whose neighbours are present is more likely present itself.
#pragma once

#include <mixtura/formula/key_map.h>
#include <mixtura/formula/matcher.h>
#include <mixtura/formula/peak_context.h>

#include <array>
#include <cstddef>
#include <cstdint>

namespace mixtura {

inline constexpr std::array kHomologueSteps{"CH2", "O", "H2", "NH"};

/// A value for each homologue step, and a last one for the molecule's other ion types.
using ByRelation = std::array<double, kHomologueSteps.size() + 1>;

/// Identifies a molecule, or its decoy, with its ion type.
std::uint64_t ionKey(std::uint64_t molecule_key, std::size_t ion);

class Neighbours {
 public:
  /// The context must outlive this.
  Neighbours(const PeakContext& context, const Matcher& matcher);

  /// Notes that the peak has this formula with that probability. A negative one takes an earlier one back.
  void add(std::size_t position, std::uint64_t molecule_key, std::size_t ion, double probability);

  /// Notes that a peak has some formula with that probability, and the parts of it that each relation explains.
  void addFormula(double probability, const ByRelation& explained, double sign);

  /// How many peaks with this formula each relation leads one to expect.
  [[nodiscard]] ByRelation expectedPeaks(std::size_t position, std::uint64_t molecule_key, std::size_t ion) const;

  /// The share of the sample's formulas that no relation explains.
  [[nodiscard]] double shareAlone() const { return share_alone_; }

 private:
  struct Presence {
    float peaks = 0;
    std::uint32_t position = 0;  ///< of the last peak that probably has this formula
  };

  const PeakContext& context_;
  std::size_t ions_;
  std::array<std::uint64_t, kHomologueSteps.size()> steps_{};
  KeyMap<Presence> present_;  ///< by ionKey
  double formulas_ = 0;
  ByRelation explained_{};
  ByRelation shares_{};
  double share_alone_ = 1;
};

}  // namespace mixtura
