// What scoring says about a peak.
#pragma once

#include <mixtura/formula/matcher.h>

#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace mixtura {

/// Natural logarithms of odds. Their sum is the score.
struct ScoreParts {
  float mass = 0;
  float composition = 0;
  float neighbours = 0;
  float isotopes = 0;
  float coelution = 0;
  float plausibility = 0;
  float competition = 0;  ///< what the peak's other readings take away

  [[nodiscard]] double total() const {
    return double{mass} + composition + neighbours + isotopes + coelution + plausibility + competition;
  }
};

struct ScoredCandidate {
  Candidate candidate;
  ScoreParts score;
  float error_probability;
};

enum class Fate : std::uint8_t { Assigned, Isotopologue, OutsideMassRange, NoCandidate, Duplicate, AboveMaxQ };

inline constexpr std::string_view kFateNames[] = {"assigned",     "isotopologue", "outside_mass_range",
                                                  "no_candidate", "duplicate",    "above_max_q"};

struct Verdict {
  Fate fate = Fate::NoCandidate;
  std::uint32_t n_candidates = 0;
  std::uint32_t related = 0;             ///< the position of an isotopologue's parent, or of a duplicate's better twin
  double q_value = NAN;                  ///< of the best candidate; NaN where the list is too short to estimate it
  std::vector<ScoredCandidate> ranking;  ///< the leading candidates, best first
  std::string isotopes;                  ///< of an isotopologue, such as `13C2` or `13C 34S`

  /// The rivals of the best candidate are expected to be wrong.
  [[nodiscard]] double qValueAt(std::size_t place) const { return place == 0 ? q_value : 1; }
};

}  // namespace mixtura
