#include <mixtura/formula/isotope_model.h>
#include <mixtura/numeric/robust.h>

#include <algorithm>
#include <cmath>

namespace mixtura {
namespace {

constexpr std::size_t kCarbon = 0;
constexpr double kLeastAbundance = 0.002;  ///< admits 18O, but neither 17O nor D
constexpr double kMassForCarbon = 18;      ///< Da for each carbon atom, between hydrocarbons and humic acids
constexpr double kUnknownSpread = 0.3;
constexpr double kClearOfNoise = 3;
constexpr double kLostInNoise = 0.25;

/// An unknown compound may have the same heteroatom, so its isotopologue proves only so much.
constexpr double kMostHeteroatomEvidence = 300;

/// Rises from 0 to 1 as the expected intensity passes the noise level.
double chanceAboveNoise(double signal_to_noise) {
  const double square = signal_to_noise * signal_to_noise;
  return 1 - 1 / (1 + square * square);
}

}  // namespace

IsotopeModel::IsotopeModel(const PeakContext& context, const Matcher& matcher) : context_(context), matcher_(matcher) {
  for (const AtomColumn& column : matcher.space().columns()) {
    if (column.range.max > 0 || isotopes_.empty()) addIsotopesOf(mainIsotope(column.range.nuclide));
  }
  for (const Ion& ion : matcher.ions()) {
    for (const Formula::Term& term : ion.change.terms()) addIsotopesOf(mainIsotope(term.nuclide));
    if (std::ranges::count(charges_, ion.divisor()) == 0) charges_.push_back(ion.divisor());
  }
  estimateDetection();
}

void IsotopeModel::addIsotopesOf(NuclideId element) {
  const auto table = nuclides();
  const std::vector<AtomColumn>& columns = matcher_.space().columns();
  for (NuclideId id = element + 1; id < table.size() && mainIsotope(id) == element; ++id) {
    if (table[id].abundance < kLeastAbundance || std::ranges::count(isotopes_, nuclideName(id), &Isotope::name) > 0) {
      continue;
    }
    Isotope isotope{nuclideName(id), table[id].mass - table[element].mass,
                    table[id].abundance / table[element].abundance};
    for (std::size_t i = 0; i < matcher_.space().moleculeColumns(); ++i) {
      if (columns[i].range.nuclide == element) isotope.column = i;
      if (columns[i].element != i && columns[i].element == isotope.column) isotope.labels.push_back(i);
    }
    for (const Ion& ion : matcher_.ions()) isotope.in_ion.push_back(ion.change.count(element));
    isotopes_.push_back(std::move(isotope));
  }
}

void IsotopeModel::estimateDetection() {
  constexpr double kWidestLogRatio = 1.2;
  constexpr double kMostDetection = 0.97;
  double expected = 1;
  double found = 0.9;
  for (std::size_t position = 0; position < context_.spectrum.size(); ++position) {
    const double ratio = usualCarbon(position, 1) * isotopes_[kCarbon].ratio;
    if (ratio * context_.spectrum.intensity[position] < kClearOfNoise * context_.noise[position]) continue;
    expected += 1;
    found += std::ranges::any_of(partners(position), [&](const Partner& partner) {
      return partner.isotope == kCarbon && partner.coelutes &&
             std::abs(partner.log_ratio - std::log(ratio * partner.charge)) < kWidestLogRatio;
    });
  }
  detection_ = std::min(kMostDetection, found / expected);
}

/// Calls `visit(other, density)` for the peaks `shift` away, with the density of their deviation for each Da.
template <class Visit>
void IsotopeModel::visitPeaksAt(std::size_t position, double shift, const Visit& visit) const {
  constexpr double kReachInScales = 12;  // of the parent, whose error is the smaller one
  const Spectrum& spectrum = context_.spectrum;
  const double expected = spectrum.mz[position] + shift;
  const double dalton = expected * 1e-6;
  const double scale = context_.errors[position].scale;
  const double reach = std::min(2 * matcher_.ppm(), std::max(matcher_.ppm(), kReachInScales * scale)) * dalton;
  for (const std::size_t other : spectrum.within(expected - reach, expected + reach, position)) {
    if (other == position || !(spectrum.intensity[other] > 0)) continue;
    const double joint_scale = std::hypot(scale, context_.errors[other].scale) * dalton;
    visit(other, heavyTailedDensity(spectrum.mz[other] - expected, joint_scale));
  }
}

std::vector<Partner> IsotopeModel::partners(std::size_t position) const {
  const Spectrum& spectrum = context_.spectrum;
  std::vector<Partner> found;
  if (!(spectrum.intensity[position] > 0)) return found;
  const auto search = [&](std::size_t isotope, int charge) {
    visitPeaksAt(position, isotopes_[isotope].shift / charge, [&](std::size_t other, double density) {
      const double by_chance = context_.density[other] / kOccupiedWidth * context_.intensityDensity(other);
      found.push_back({isotope, charge, other, std::log(spectrum.intensity[other] / spectrum.intensity[position]),
                       density / by_chance, context_.coelute(position, other)});
    });
  };
  for (int charge = 1; charge <= kHighestUnknownCharge; ++charge) search(kCarbon, charge);
  for (const int charge : charges_) {
    for (std::size_t isotope = charge > kHighestUnknownCharge ? 0 : 1; isotope < isotopes_.size(); ++isotope) {
      search(isotope, charge);
    }
  }
  return found;
}

int IsotopeModel::atomsOf(const Isotope& isotope, const Candidate& candidate) const {
  int atoms = isotope.in_ion[candidate.ion] + (isotope.column ? candidate.atoms[*isotope.column] : 0);
  for (const std::size_t label : isotope.labels) atoms -= candidate.atoms[label];
  return atoms;
}

int IsotopeModel::usualCarbon(std::size_t position, int charge) const {
  constexpr double kMostCarbon = 500;
  return 1 + static_cast<int>(std::clamp(context_.spectrum.mz[position] * charge / kMassForCarbon, 0.0, kMostCarbon));
}

double IsotopeModel::ratioDensity(std::size_t position, double log_ratio, double expected, double spread) const {
  const double signal_to_noise = expected * context_.spectrum.intensity[position] / context_.noise[position];
  const double from_noise = 0.25 / std::max(signal_to_noise, 0.7);
  return heavyTailedDensity(log_ratio - std::log(expected) - ratio_bias_,
                            std::sqrt(spread * spread + from_noise * from_noise));
}

IsotopeEvidence IsotopeModel::evidenceOf(std::size_t position, std::span<const Partner> partners, std::size_t isotope,
                                         int atoms, int charge, double spread) const {
  // The peaks of rare isotopes often merge with those of 13C.
  const double detection = detection_ * (isotopes_[isotope].ratio < 0.01 ? 0.6 : 1);
  const double expected = atoms * isotopes_[isotope].ratio;
  const double signal_to_noise = expected * context_.spectrum.intensity[position] / context_.noise[position];
  const double absent = 1 - detection * chanceAboveNoise(signal_to_noise);
  IsotopeEvidence result{absent, absent};
  for (const Partner& partner : partners) {
    if (partner.isotope != isotope || partner.charge != charge || signal_to_noise < kLostInNoise) continue;
    const double odds = detection * partner.odds * ratioDensity(position, partner.log_ratio, expected, spread);
    const auto limited = [&](double value) {
      return absent + (isotope == kCarbon ? value : std::min(value, kMostHeteroatomEvidence));
    };
    result.without_times = std::max(result.without_times, limited(odds));
    if (partner.coelutes) result.with_times = std::max(result.with_times, limited(odds / context_.chance_to_coelute));
  }
  return result;
}

IsotopeEvidence IsotopeModel::evidence(std::size_t position, std::span<const Partner> partners,
                                       const Candidate& candidate) const {
  const int charge = matcher_.ions()[candidate.ion].divisor();
  IsotopeEvidence product;
  for (std::size_t isotope = 0; isotope < isotopes_.size(); ++isotope) {
    const int atoms = atomsOf(isotopes_[isotope], candidate);
    if (atoms <= 0) continue;
    const double spread = isotope == kCarbon ? ratio_spread_ : 2 * ratio_spread_;
    const IsotopeEvidence one = evidenceOf(position, partners, isotope, atoms, charge, spread);
    product.with_times *= one.with_times;
    product.without_times *= one.without_times;
  }
  return product;
}

IsotopeEvidence IsotopeModel::evidenceOfUnknown(std::size_t position, std::span<const Partner> partners,
                                                int charge) const {
  return evidenceOf(position, partners, kCarbon, usualCarbon(position, charge), charge,
                    std::hypot(ratio_spread_, kUnknownSpread));
}

/// Adds each count of this and the later isotopes to the isotopologue `name`, and claims the peaks that fit.
void IsotopeModel::claimFrom(const Pattern& pattern, std::size_t first, double shift, double ratio,
                             const std::string& name, std::vector<Claim>& claims) const {
  const Spectrum& spectrum = context_.spectrum;
  const std::size_t parent = pattern.position;
  const double least_ratio = std::max(1e-4, kLostInNoise * context_.noise[parent] / spectrum.intensity[parent]);
  for (std::size_t isotope = first; isotope < pattern.atoms.size(); ++isotope) {
    double expected = ratio;
    for (int count = 1; count <= pattern.atoms[isotope]; ++count) {
      expected *= isotopes_[isotope].ratio * (pattern.atoms[isotope] - count + 1) / count;
      if (expected < least_ratio) break;
      const double total_shift = shift + count * isotopes_[isotope].shift / pattern.charge;
      const std::string total_name =
          name + (name.empty() ? "" : " ") + isotopes_[isotope].name + (count > 1 ? std::to_string(count) : "");
      const double spread = pattern.spread * (total_name == isotopes_[kCarbon].name ? 1 : 2);
      visitPeaksAt(parent, total_shift, [&](std::size_t other, double density) {
        if (!context_.coelute(parent, other)) return;
        const double log_ratio = std::log(spectrum.intensity[other] / spectrum.intensity[parent]);
        const double fit = ratioDensity(parent, log_ratio, expected, spread) / context_.intensityDensity(other);
        const double rate = pattern.probability * detection_ * density * fit / context_.chance_to_coelute;
        claims.push_back({other, parent, rate, total_name});
      });
      claimFrom(pattern, isotope + 1, total_shift, expected, total_name, claims);
    }
  }
}

void IsotopeModel::claim(std::size_t position, const Candidate& candidate, double probability,
                         std::vector<Claim>& claims) const {
  Pattern pattern{position, {}, matcher_.ions()[candidate.ion].divisor(), probability, ratio_spread_};
  for (const Isotope& isotope : isotopes_) pattern.atoms.push_back(atomsOf(isotope, candidate));
  claimFrom(pattern, 0, 0, 1, "", claims);
}

void IsotopeModel::claimForUnknown(std::size_t position, int charge, double probability,
                                   std::vector<Claim>& claims) const {
  const double spread = std::hypot(ratio_spread_, kUnknownSpread);
  claimFrom({position, {usualCarbon(position, charge)}, charge, probability, spread}, 0, 0, 1, "", claims);
}

std::optional<double> IsotopeModel::carbonDeviation(std::size_t position, const Candidate& candidate) const {
  const Spectrum& spectrum = context_.spectrum;
  const double expected =
      atomsOf(isotopes_[kCarbon], candidate) * isotopes_[kCarbon].ratio * spectrum.intensity[position];
  if (expected < kClearOfNoise * context_.noise[position]) return std::nullopt;
  double largest = 0;
  const double shift = isotopes_[kCarbon].shift / matcher_.ions()[candidate.ion].divisor();
  visitPeaksAt(position, shift, [&](std::size_t other, double /*density*/) {
    if (context_.coelute(position, other)) largest = std::max(largest, spectrum.intensity[other]);
  });
  return largest > 0 ? std::optional(std::log(largest / expected)) : std::nullopt;
}

void IsotopeModel::fitRatios(std::vector<double> carbon_deviations) {
  constexpr std::size_t kLeastPairs = 20;
  if (carbon_deviations.size() < kLeastPairs) return;
  ratio_bias_ = std::clamp(quantile(carbon_deviations, 0.5), -0.3, 0.1);
  for (double& deviation : carbon_deviations) deviation = std::abs(deviation - ratio_bias_);
  ratio_spread_ = std::clamp(quantile(std::move(carbon_deviations), 0.5) / kMedianDeviation, 0.06, 0.5);
}

}  // namespace mixtura
