// Everything that a peak may be besides the user's candidates.
#pragma once

#include <mixtura/formula/matcher.h>

#include <cstdint>
#include <vector>

namespace mixtura {

enum class Role : std::uint8_t {
  Target,
  Decoy,     ///< a library formula at a mass that no molecule has
  OtherIon,  ///< a simple formula as a common ion type that the user did not ask for
};

/// A series of sodium adducts, say, fits some series of wrong formulas so well that decoys would rarely show it.
/// So the common ion types always compete, though only those that were asked for are reported.
class RivalSearch {
 public:
  /// Without `with_rivals`, only targets are found.
  RivalSearch(const Matcher& targets, bool with_rivals);

  /// With the ion types that were asked for, then the others. Candidate::ion is an index into these.
  [[nodiscard]] const Matcher& allIons() const { return all_ions_; }

  [[nodiscard]] std::size_t askedIons() const { return targets_.ions().size(); }

  /// Replaces `found`.
  void match(double mz, Role role, std::vector<Candidate>& found) const;

 private:
  const Matcher& targets_;
  bool with_rivals_;
  Matcher others_;
  Matcher all_ions_;
};

}  // namespace mixtura
