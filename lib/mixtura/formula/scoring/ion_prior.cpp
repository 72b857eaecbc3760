#include <mixtura/formula/scoring/ion_prior.h>
#include <mixtura/formula/scoring/tuning.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace mixtura::scoring {
namespace {

constexpr int kTabulatedCarbon = 128;
constexpr int kTabulatedCount = 64;

/// The DBE of porphine with a divalent metal, C20H12N4Ni.
constexpr int kPorphyrinDbe = 17;

ByArchetype operator*(ByArchetype a, const ByArchetype& b) {
  for (std::size_t k = 0; k < a.size(); ++k) a[k] *= b[k];
  return a;
}

float sum(const ByArchetype& values) {
  return std::accumulate(values.begin(), values.end(), 0.0F);
}

double geometric(double mean, int count) {
  return count < 0 ? 0 : std::pow(mean / (1 + mean), count) / (1 + mean);
}

/// The negative binomial distribution of a count, for each archetype and number of carbon atoms.
class CountTable {
 public:
  explicit CountTable(Line Archetype::* line) : cells_(std::size_t{kTabulatedCarbon} * kTabulatedCount) {
    for (int carbon = 0; carbon < kTabulatedCarbon; ++carbon) {
      for (std::size_t k = 0; k < kArchetypes.size(); ++k) {
        const double mean = (kArchetypes[k].*line).intercept + (kArchetypes[k].*line).for_carbon * carbon;
        const double ratio = mean / (mean + kDispersion);
        double chance = std::pow(1 - ratio, kDispersion);
        for (int count = 0; count < kTabulatedCount; ++count) {
          cells_[carbon * kTabulatedCount + count][k] = static_cast<float>(std::max(chance, 1e-9));
          chance *= ratio * (count + kDispersion) / (count + 1);
        }
      }
    }
  }

  /// A molecule beyond the table counts as a smaller one with the same ratios.
  const ByArchetype& operator()(int carbon, int count) const {
    for (; carbon >= kTabulatedCarbon; carbon /= 2) count /= 2;
    return cells_[carbon * kTabulatedCount + std::clamp(count, 0, kTabulatedCount - 1)];
  }

 private:
  std::vector<ByArchetype> cells_;
};

struct Tables {
  static constexpr int kMostRare = 7;

  Tables() {
    for (int s = 0; s <= kMostRare; ++s) {
      for (int p = 0; p <= kMostRare; ++p) {
        for (std::size_t k = 0; k < kArchetypes.size(); ++k) {
          const Archetype& type = kArchetypes[k];
          rare[s][p][k] = static_cast<float>(type.share * geometric(type.sulfur, s) * geometric(type.phosphorus, p));
        }
      }
    }
    for (int count = 0; count < kTabulatedCount; ++count) halving[count] = static_cast<float>(geometric(1, count));
  }

  [[nodiscard]] ByArchetype ofClass(const IonClass& ion_class, int carbon) const {
    return rare[std::min(ion_class.sulfur, kMostRare)][std::min(ion_class.phosphorus, kMostRare)] *
           nitrogen(carbon, ion_class.nitrogen);
  }

  /// Half of all have none, a quarter one, and so on.
  [[nodiscard]] float few(int count) const { return halving[std::clamp(count, 0, kTabulatedCount - 1)]; }

  CountTable oxygen{&Archetype::oxygen}, dbe{&Archetype::dbe}, nitrogen{&Archetype::nitrogen};
  std::array<std::array<ByArchetype, kMostRare + 1>, kMostRare + 1> rare{};
  std::array<float, kTabulatedCount> halving{};
};

const Tables& tables() {
  static const Tables instance;
  return instance;
}

/// The chance of the counts of further elements, given that there are some. As often as not, fluorine has replaced
/// nearly all hydrogen, and silicon alternates with oxygen in a siloxane.
float ofFurtherElements(const IonClass& ion_class, int hydrogen, int oxygen) {
  const Tables& table = tables();
  float chance = 1;
  for (const auto& [nuclide, count] : ion_class.atoms.terms()) {
    const std::string_view symbol = nuclides()[nuclide].symbol;
    if (count < 0 || symbol == "N" || symbol == "S" || symbol == "P") continue;
    float own = table.few(count - 1);
    if (symbol == "F") own = (own + table.few(hydrogen / 2) / 2) / 2;
    if (symbol == "Si") own = (own + table.few(std::abs(count - oxygen)) / 2) / 2;
    chance *= count == 1 && symbol != "F" && symbol != "Si" && valence(nuclide) > 1 ? 1 : own;
  }
  return chance;
}

bool mayBePorphyrin(const IonClass& ion_class) {
  return ion_class.nitrogen == 4 && ion_class.phosphorus == 0 &&
         (ion_class.traits[kVanadium] || ion_class.traits[kNickel] || ion_class.traits[kIron] ||
          ion_class.traits[kCopper] || ion_class.traits[kZinc]);
}

bool hasFurtherAtoms(const IonClass& ion_class) {
  return ion_class.family != 0 || ion_class.monovalent > 1;
}

}  // namespace

ByArchetype archetypesOf(const IonClass& ion_class, const IonFormula& formula) {
  const Tables& table = tables();
  const int carbon = std::max(1, formula.c + ion_class.silicon);
  ByArchetype shares = table.ofClass(ion_class, carbon) * table.oxygen(carbon, formula.o - 3 * ion_class.phosphorus) *
                       table.dbe(carbon, formula.dbe);
  const float total = sum(shares) + std::numeric_limits<float>::min();
  for (float& share : shares) share /= total;
  return shares;
}

IonPrior priorOf(const IonClass& ion_class, const IonFormula& formula, const ByArchetype& boosts) {
  const Tables& table = tables();
  const int carbon = std::max(1, formula.c + ion_class.silicon);
  const int free_oxygen = formula.o - 3 * ion_class.phosphorus;
  const ByArchetype classes = table.ofClass(ion_class, carbon) * boosts;
  double of_class = sum(classes);
  double joint = sum(classes * table.oxygen(carbon, free_oxygen) * table.dbe(carbon, formula.dbe));
  if (mayBePorphyrin(ion_class)) {
    // Half of a metal's compounds. Vanadyl adds an oxygen and a double bond.
    const int vanadyl = ion_class.traits[kVanadium] ? 1 : 0;
    const double porphyrin = table.few(2 * ion_class.sulfur);
    const int further_dbe = formula.dbe - kPorphyrinDbe - vanadyl;
    of_class += porphyrin;
    if (formula.o >= vanadyl && carbon >= 20)
      joint += porphyrin * table.few(formula.o - vanadyl) * geometric(4, further_dbe);
  }

  // A DBE of −1 is an adduct of a saturated molecule: of ammonia, or of an acid.
  const bool is_adduct = ion_class.charge > 0 ? ion_class.nitrogen > 0 : formula.o > 1 || ion_class.monovalent > 0;
  if (formula.dbe < 0) joint *= std::pow(kOddity, -formula.dbe - (is_adduct ? 1 : 0));
  if (free_oxygen < 0) joint *= kOddity;
  if ((ion_class.traits[kSodium] || ion_class.traits[kPotassium]) && formula.o == 0) joint *= kOddity;
  // A metal is held by at least three atoms of O, N or S.
  const int donors = formula.o + ion_class.nitrogen + ion_class.sulfur;
  if (ion_class.family > kIron && ion_class.family <= kOtherElement && donors < 3) joint *= kOddity * kOddity;
  // Coronene, C24H12, has H/C 0.5; little lies below 0.4.
  const int hydrogen = formula.h + ion_class.monovalent - ion_class.charge;
  if (5 * hydrogen < 2 * carbon) joint *= 5 * hydrogen <= carbon ? kOddity * kOddity : kOddity;

  // The archetypes give a chance for each carbon atom, and one more takes so many Da.
  const double mass = ion_class.mass + 12 * formula.c + formula.h + 16 * formula.o;
  const double of_shape = joint / of_class * mass / carbon / ion_class.divisor();
  const float of_further = hasFurtherAtoms(ion_class) ? ofFurtherElements(ion_class, formula.h, formula.o) : 1;
  return {static_cast<float>(of_class * of_further), static_cast<float>(of_shape), of_further};
}

double priorOfHeteroatoms(const IonClass& ion_class, int oxygen) {
  const Tables& table = tables();
  const int free_oxygen = oxygen - 3 * ion_class.phosphorus;
  double best = mayBePorphyrin(ion_class) ? table.few(2 * ion_class.sulfur) * table.few(oxygen) : 0;
  for (const int carbon : {10, 25, 50}) {
    best = std::max<double>(best, sum(table.ofClass(ion_class, carbon) * table.oxygen(carbon, free_oxygen)));
  }
  return best * (free_oxygen < 0 ? kOddity : 1) * ofFurtherElements(ion_class, 0, oxygen);
}

}  // namespace mixtura::scoring
