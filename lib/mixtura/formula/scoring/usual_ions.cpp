#include <mixtura/formula/scoring/ion_prior.h>
#include <mixtura/formula/scoring/tuning.h>
#include <mixtura/formula/scoring/usual_ions.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mixtura::scoring {
namespace {

const double kHydrogenMass = Formula::parse("H").mass();
const double kOxygenMass = Formula::parse("O").mass();
const double kMethyleneMass = Formula::parse("CH2").mass();

constexpr int kBucketShift = 16;
constexpr double kResidueUnits = 0x1p32;

// The extent of the table. The prior ends most of it sooner.
constexpr double kLeastPrior = 1e-6;
constexpr int kMostOxygen = 36;
constexpr int kMostNitrogen = 30;
constexpr int kMostSulfurOrPhosphorus = 3;
constexpr int kMostDbe = 42;
constexpr int kMostChainDbe = 8;  ///< with more F or Si than a molecule has as single substituents

/// Each combination of the elements beyond C, H, N, O, P and S.
std::vector<Formula> furtherElements() {
  const auto counts = [](std::string_view symbol, int most, const std::vector<Formula>& beside) {
    std::vector<Formula> all;
    for (const Formula& base : beside) {
      for (int count = 1; count <= most; ++count) all.push_back(Formula(base).add(nuclideId(symbol), count));
    }
    return all;
  };
  std::vector<Formula> all(1);
  const auto add = [&](const std::vector<Formula>& more) { all.insert(all.end(), more.begin(), more.end()); };
  const std::vector<Formula> alone(1);
  for (const auto& [symbol, most] : {std::pair("F", 41), {"Cl", 10}, {"Br", 8}, {"I", 4}, {"Si", 14}}) {
    add(counts(symbol, most, alone));
  }
  for (int metal = kIron; metal < kOtherElement; ++metal) add(counts(kTraitSymbols[metal], 1, alone));
  add(counts("Cl", 3, counts("F", 6, alone)));
  for (int fluorine = 7; fluorine <= 25; ++fluorine) add(counts("Cl", 1, {Formula().add(nuclideId("F"), fluorine)}));
  add(counts("Br", 3, counts("F", 3, alone)));
  add(counts("Br", 3, counts("Cl", 3, alone)));
  return all;
}

}  // namespace

const UsualIons& UsualIons::of(Polarity polarity) {
  if (polarity == Polarity::Positive) {
    static const UsualIons positive(1);
    return positive;
  }
  if (polarity == Polarity::Negative) {
    static const UsualIons negative(-1);
    return negative;
  }
  static const UsualIons neutral(0);
  return neutral;
}

UsualIons::UsualIons(int sign) {
  std::array<std::vector<Series>, 2> series;
  const auto with = [](const Formula& atoms, std::string_view more) {
    return Formula(atoms).add(Formula::parse(more));
  };
  for (const Formula& further : furtherElements()) {
    const bool is_redox_metal = !further.empty() && hasTwoValences(further.terms()[0].nuclide);
    addClasses(further, sign, false, series[0]);
    if (sign > 0 || is_redox_metal || (sign < 0 && further.empty())) addClasses(further, sign, true, series[0]);
    if (sign > 0 || (sign < 0 && further.empty())) addClasses(with(further, "Na"), sign, false, series[0]);
  }
  if (sign > 0) {
    for (const char* metal : {"K", "Na2"}) addClasses(Formula::parse(metal), sign, false, series[0]);
    for (const char* metal : {"Na", "Na2"}) addClasses(Formula::parse(metal), 2, false, series[1]);
  }
  if (sign != 0) addClasses({}, 2 * sign, false, series[1]);
  first_orphan_ = classes_.size();
  addClasses(Formula().add(nuclideId("13C"), 1).add(nuclideId("C"), -1), sign, false, series[0]);

  for (std::size_t i = 0; i < tables_.size(); ++i) {
    auto& [sorted, starts] = tables_[i];
    starts.resize((std::size_t{1} << (32 - kBucketShift)) + 2);
    for (const Series& one : series[i]) ++starts[(one.residue >> kBucketShift) + 2];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    sorted.resize(series[i].size());
    for (const Series& one : series[i]) sorted[starts[(one.residue >> kBucketShift) + 1]++] = one;
  }
}

void UsualIons::addClasses(const Formula& further, int charge, bool is_odd, std::vector<Series>& series) {
  for (int p = 0; p <= kMostSulfurOrPhosphorus; ++p) {
    for (int s = 0; s <= kMostSulfurOrPhosphorus; ++s) {
      for (int n = 0; n <= kMostNitrogen; ++n) {
        const std::size_t before = series.size();
        Formula atoms = further;
        addClass(atoms.add(nuclideId("N"), n).add(nuclideId("S"), s).add(nuclideId("P"), p), charge, is_odd, series);
        if (series.size() == before && n >= 4) break;  // porphyrins have four
      }
    }
  }
}

void UsualIons::addClass(const Formula& atoms, int charge, bool is_odd, std::vector<Series>& series) {
  const IonClass ion_class(atoms, charge, is_odd);
  const bool is_chain = atoms.count("F") > 6 || ion_class.silicon > 3;
  // Each trait makes a class rarer, and chains of CF2 or siloxane come in as many classes as they have lengths.
  const std::size_t traits = ion_class.traits.count();
  const double rarity =
      std::pow(kOpenShare, traits - (is_chain && ion_class.traits[kChlorine] ? 1 : 0)) / (is_chain ? 4 : 1);
  for (int oxygen = 0; oxygen <= kMostOxygen; ++oxygen) {
    if (rarity * priorOfHeteroatoms(ion_class, oxygen) < kLeastPrior) continue;
    const std::uint32_t index = classes_.indexOf(ion_class.key, is_odd, [&] { return IonClass(ion_class); });
    // Each C, S and P binds so many O at most, and a small acid has two more.
    const int for_oxygen = (oxygen - 2 - 3 * (ion_class.sulfur + ion_class.phosphorus + ion_class.silicon)) * 5 / 6;
    for (int dbe = -1; dbe <= (is_chain ? kMostChainDbe : kMostDbe); ++dbe) {
      const int hydrogen = ion_class.dbeOffset() - 2 * dbe;
      const int least_carbon = std::max({1, for_oxygen, (1 - hydrogen) / 2, ion_class.nitrogen / 2});
      const double mass = (ion_class.mass + oxygen * kOxygenMass + hydrogen * kHydrogenMass) / kMethyleneMass;
      const double units = std::floor(mass);
      series.push_back({static_cast<std::uint32_t>((mass - units) * kResidueUnits), static_cast<std::uint16_t>(index),
                        static_cast<std::int8_t>(oxygen), static_cast<std::int8_t>(dbe),
                        static_cast<std::int16_t>(units), static_cast<std::int16_t>(units + least_carbon)});
    }
  }
}

void UsualIons::find(double low, double high, int charges, std::vector<Match>& found) const {
  constexpr double kHeaviest = 10'000;
  const auto& [series, starts] = tables_[charges - 1];
  const double from = low * charges / kMethyleneMass;
  const double to = std::min(kHeaviest, high * charges) / kMethyleneMass;
  const auto fixed = [](double part) {
    return static_cast<std::uint32_t>(std::clamp(part * kResidueUnits, 0.0, kResidueUnits - 1));
  };
  for (auto units = static_cast<int>(from); units <= to; ++units) {
    const std::uint32_t first = fixed(from - units), last = fixed(to - units);
    for (std::uint32_t i = starts[first >> kBucketShift]; i < starts[(last >> kBucketShift) + 1]; ++i) {
      const Series& one = series[i];
      if (units < one.least_units || one.residue - first > last - first) continue;
      const int carbon = units - one.units;
      const int hydrogen = 2 * carbon + classes_[one.ion_class].dbeOffset() - 2 * one.dbe;
      found.push_back(
          {{one.ion_class, static_cast<std::int16_t>(carbon), static_cast<std::int16_t>(hydrogen), one.oxygen, one.dbe},
           (units + one.residue / kResidueUnits) * kMethyleneMass / charges});
    }
  }
}

}  // namespace mixtura::scoring
