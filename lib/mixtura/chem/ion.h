#pragma once

#include <mixtura/chem/formula.h>

#include <cstdint>
#include <cstdlib>
#include <string>
#include <string_view>

namespace mixtura {

/// Neutral stands for lists of neutral masses. As an option, Unknown means "as the file says".
enum class Polarity : std::uint8_t { Unknown, Positive, Negative, Neutral };

/// `positive`, `negative`, `neutral`, or empty.
std::string_view polarityName(Polarity polarity);

/// How a neutral molecule M becomes the ion that is measured.
struct Ion {
  std::string name;
  Formula change;     ///< atoms gained (positive counts) and lost (negative counts)
  int charge = 0;     ///< 0 for a neutral mass
  double shift = 0;   ///< ion mass − that of its molecules, electrons included
  int molecules = 1;  ///< 2 in a dimer

  /// Reads `[M-H]-`, `[M+H]+`, `[M]+`, `[M+Na]+`, `[M+HCOO]-`, `[M-2H]2-`, `[M+H-H2O]+`, `[2M+H]+`, and `[M]` for no
  /// ion. Other text is an Error (IllegalParameter).
  static Ion parse(std::string_view text);

  /// The ±H ion; `[M]` for Neutral and Unknown.
  static Ion standard(Polarity polarity);

  [[nodiscard]] Polarity polarity() const;
  [[nodiscard]] double mz(double neutral_mass) const { return (molecules * neutral_mass + shift) / divisor(); }
  [[nodiscard]] double neutralMass(double ion_mz) const { return (ion_mz * divisor() - shift) / molecules; }
  [[nodiscard]] int divisor() const { return charge == 0 ? 1 : std::abs(charge); }
};

}  // namespace mixtura
