// The ions that always compete for a peak, whatever the user asked for. Without them, a series of sodium adducts or of
// iodine compounds would get a convincing series of wrong formulas.
#pragma once

#include <mixtura/chem/ion.h>
#include <mixtura/formula/scoring/ion_class.h>

#include <cstdint>
#include <vector>

namespace mixtura::scoring {

/// All members of a CH2 series have the same mass modulo that of CH2. So a table of series, sorted by that residue,
/// finds ions of any mass.
class UsualIons {
 public:
  struct Match {
    IonFormula formula;
    double mz;
  };

  /// Built at the first call.
  static const UsualIons& of(Polarity polarity);

  [[nodiscard]] const ClassTable& classes() const { return classes_; }

  /// Whether a class has one 13C. Filters leave such peaks without their parents, and a series of them has close twins.
  [[nodiscard]] bool isOrphan(std::uint32_t ion_class) const {
    return ion_class >= first_orphan_ && ion_class < classes_.size();
  }

  /// Appends those with one or two charges and low ≤ m/z ≤ high.
  void find(double low, double high, int charges, std::vector<Match>& found) const;

 private:
  struct Series {
    std::uint32_t residue;  ///< in 2⁻³² of CH2
    std::uint16_t ion_class;
    std::int8_t oxygen;
    std::int8_t dbe;
    std::int16_t units;        ///< whole CH2 masses in the member without carbon
    std::int16_t least_units;  ///< in the lightest member that can exist
  };

  struct Table {
    std::vector<Series> series;  ///< by bucket of the residue
    std::vector<std::uint32_t> bucket_starts;
  };

  explicit UsualIons(int sign);
  void addClass(const Formula& atoms, int charge, bool is_odd, std::vector<Series>& series);
  void addClasses(const Formula& further, int charge, bool is_odd, std::vector<Series>& series);

  ClassTable classes_;
  std::size_t first_orphan_ = 0;
  std::array<Table, 2> tables_;  ///< by charges − 1
};

}  // namespace mixtura::scoring
