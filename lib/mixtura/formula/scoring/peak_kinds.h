// How much of a spectrum is noise, compounds that no search finds, and ions with a formula.
#pragma once

#include <mixtura/formula/scoring/surroundings.h>

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace mixtura::scoring {

enum Kind : std::uint8_t { kNoise, kUnknown, kUnknownMultiple, kIon, kClaimed, kKinds };
using ByKind = std::array<float, kKinds>;

/// The shares of the kinds by m/z and strength, among some peaks of a spectrum. An *index* counts those peaks.
class PeakKinds {
 public:
  PeakKinds(const Surroundings& around, std::span<const std::uint32_t> positions);

  [[nodiscard]] const ByKind& shares(std::size_t index) const { return shares_[cells_[index]]; }

  /// The ions with a formula for each unit of m/z.
  [[nodiscard]] double ionsForDalton(std::size_t index) const {
    return density_[index] * ion_shares_[cells_[index] / Surroundings::kStrengths];
  }

  /// Expectation maximisation. `rates` are those of each kind, as they came out with the present shares.
  void fit(std::span<const ByKind> rates);

 private:
  std::vector<std::uint32_t> cells_;  ///< by index: a strip of m/z and a strength
  std::vector<float> density_;        ///< by index
  std::vector<ByKind> shares_;        ///< by cell
  std::vector<float> ion_shares_;     ///< by strip
};

}  // namespace mixtura::scoring
