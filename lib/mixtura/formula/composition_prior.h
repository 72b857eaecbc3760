#pragma once

#include <mixtura/formula/matcher.h>

#include <cstddef>
#include <vector>

namespace mixtura {

/// What is expected of organic molecules, for the survey that sets the tolerance of `-select all`. Its numbers are
/// those of release 1.0.0, because they decide which rows that mode gives. Scoring has its own prior.
class CompositionPrior {
 public:
  /// Without `plausibility`, all compositions are about equally likely. The matcher's ion types after the first
  /// `asked_ions` are taken to be rare.
  CompositionPrior(const Matcher& matcher, std::size_t asked_ions, bool plausibility);

  [[nodiscard]] double ofIon(std::size_t ion) const;
  [[nodiscard]] double ofHeteroatom(std::size_t column, int count) const;
  [[nodiscard]] double ofOxygen(const Candidate& candidate) const;

  /// A density over the hydrogen ratio.
  [[nodiscard]] double ofHydrogen(double ratio) const;

  /// H/C, with halogens counted as hydrogen.
  [[nodiscard]] double hydrogenRatio(const Candidate& candidate) const;

  /// Turns a density over the hydrogen ratio into a probability among the formulas of one unit of m/z.
  [[nodiscard]] double latticeCell(const Candidate& candidate, double ratio) const;

  [[nodiscard]] double probability(const Candidate& candidate) const;

  /// The log odds against the most ordinary composition: at most 0.
  [[nodiscard]] double plausibility(const Candidate& candidate) const;

  /// All but C, H and O.
  [[nodiscard]] const std::vector<std::size_t>& heteroatomColumns() const { return heteroatom_columns_; }

 private:
  [[nodiscard]] double oxygenPenalty(const Candidate& candidate) const;

  const Matcher& matcher_;
  std::size_t asked_ions_;
  bool plausibility_;
  std::vector<std::size_t> heteroatom_columns_;
  std::vector<std::size_t> hydrogen_columns_;
  std::vector<std::vector<double>> of_count_;  ///< by column and count
};

}  // namespace mixtura
