#include <mixtura/formula/scoring/densities.h>
#include <mixtura/formula/scoring/isotope_evidence.h>
#include <mixtura/formula/scoring/tuning.h>
#include <mixtura/numeric/robust.h>

#include <algorithm>
#include <cmath>
#include <functional>

namespace mixtura::scoring {
namespace {

constexpr std::uint16_t kCarbon13 = 0;
constexpr double kLeastAbundance = 0.002;  ///< admits 18O, but neither 17O nor D
constexpr double kLostInNoise = 0.25;
constexpr double kLeastRatioWithoutHeights = 0.04;  ///< admits 13C and 34S, which lists of masses alone often hold
constexpr int kCountBits = 6, kNameBits = 16;

/// Before a list is seen: half of the peaks at the noise level are recorded, and the noise is a quarter of that level.
double usualDetection(double step) {
  return kMostDetection / (1 + std::exp2(4 * (2 - step)));
}

double usualSpread(double step) {
  return std::hypot(kRatioSpread, 0.25 / std::exp2(std::max(step, 1.5) - 2));
}

}  // namespace

std::string isotopesOf(const PeakClaim& claim) {
  std::string text;
  for (std::uint64_t rest = claim.isotopes; rest != 0; rest >>= kNameBits) {
    const auto one = static_cast<std::uint16_t>(rest);
    const int count = one % (1 << kCountBits);
    text.insert(0,
                nuclideName(one >> kCountBits) + (count > 1 ? std::to_string(count) : "") + (text.empty() ? "" : " "));
  }
  return text;
}

IsotopeEvidence::IsotopeEvidence(const Surroundings& around, const MassErrors& errors, const ClassTable& classes,
                                 std::span<const Alternative> alternatives)
    : around_(around), errors_(errors), classes_(classes), alternatives_(alternatives) {
  has_heights_ = around.spectrum.size() < kPriorWeight ||
                 std::ranges::adjacent_find(around.log_intensity, std::not_equal_to{}) != around.log_intensity.end();
  addSites(nuclideId("C"), 0, sites_);
  for (int step = 0; step < kSteps; ++step) responses_[step] = {usualDetection(step), 0, usualSpread(step)};
}

void IsotopeEvidence::addSites(NuclideId element, int atoms, std::vector<Sites>& sites) {
  const auto table = nuclides();
  for (NuclideId id = element + 1; id < table.size() && mainIsotope(id) == element; ++id) {
    if (table[id].abundance < kLeastAbundance) continue;
    const std::size_t index = std::ranges::find(isotopes_, id, &Isotope::nuclide) - isotopes_.begin();
    if (index == isotopes_.size()) {
      isotopes_.push_back({id, table[id].mass - table[element].mass, table[id].abundance / table[element].abundance});
    }
    sites.push_back({static_cast<std::uint16_t>(index), atoms});
  }
}

std::span<const IsotopeEvidence::Sites> IsotopeEvidence::sitesOf(const IonFormula& formula) {
  if (formula.ion_class >= of_class_.size()) of_class_.resize(classes_.size());
  std::optional<std::vector<Sites>>& own = of_class_[formula.ion_class];
  if (!own) {
    const Formula& atoms = classes_[formula.ion_class].atoms;
    own.emplace();
    for (const char* symbol : {"C", "O"}) addSites(nuclideId(symbol), atoms.count(nuclideId(symbol)), *own);
    for (const auto& [nuclide, count] : atoms.terms()) {
      if (count > 0 && mainIsotope(nuclide) == nuclide) addSites(nuclide, count, *own);
    }
  }
  sites_ = *own;
  sites_[0].atoms += formula.c;
  sites_[1].atoms += formula.o;
  return sites_;
}

void IsotopeEvidence::focus(std::size_t position, bool with_times) {
  position_ = position;
  with_times_ = with_times;
  least_ratio_ = std::max(1e-4, kLostInNoise * std::exp(around_.log_noise[position] - around_.log_intensity[position]));
  if (!has_heights_) least_ratio_ = kLeastRatioWithoutHeights;
  searched_.clear();
  partners_.clear();
  known_.clear();
}

void IsotopeEvidence::findPartners(double shift, std::vector<Partner>& found) const {
  const Spectrum& spectrum = around_.spectrum;
  const double expected = spectrum.mz[position_] + shift;
  const double dalton = expected * 1e-6;
  const double width = errors_.width(position_);
  const double reach = std::max(width, 1.5 * errors_[position_].reach()) * dalton;
  for (const std::size_t other : spectrum.within(expected - reach, expected + reach, position_)) {
    if (other == position_ || (with_times_ && !around_.coelute(position_, other))) continue;
    const double ppm = (spectrum.mz[other] - expected) / dalton;
    const double density = errors_[position_].spacingTo(errors_[other]).density(ppm) / dalton;
    found.push_back(
        {static_cast<std::uint32_t>(other), around_.log_intensity[other],
         static_cast<float>(density / around_.crowding[other] / (with_times_ ? around_.chance_to_coelute : 1)),
         static_cast<float>(ppm), std::abs(ppm) < width});
  }
}

std::span<const IsotopeEvidence::Partner> IsotopeEvidence::partnersOf(std::size_t isotope, int charges) {
  for (const Found& found : searched_) {
    if (found.isotope == isotope && found.charges == charges)
      return std::span(partners_).subspan(found.first, found.count);
  }
  const std::size_t first = partners_.size();
  findPartners(isotopes_[isotope].shift / charges, partners_);
  const auto small = [](std::size_t value) { return static_cast<std::uint16_t>(value); };
  searched_.push_back({small(isotope), small(charges), small(first), small(partners_.size() - first)});
  return std::span(partners_).subspan(first);
}

double IsotopeEvidence::deviationOf(const Partner& partner, double log_ratio) const {
  return has_heights_ ? partner.log_intensity - around_.log_intensity[position_] - log_ratio : 0;
}

double IsotopeEvidence::stepOf(double log_ratio) const {
  if (!has_heights_) return kSteps - 1;
  const double above_noise = log_ratio + around_.log_intensity[position_] - around_.log_noise[position_];
  return std::clamp(2 + above_noise / std::numbers::ln2, 0.0, kSteps - 1.0);
}

IsotopeEvidence::Response IsotopeEvidence::responseAt(double step) const {
  const int below = std::min(static_cast<int>(step), kSteps - 2);
  const auto between = [&](double Response::* part) {
    return responses_[below].*part + (step - below) * (responses_[below + 1].*part - responses_[below].*part);
  };
  return {between(&Response::detection), between(&Response::bias), between(&Response::spread)};
}

int IsotopeEvidence::usualCarbon(int charges) const {
  return 1 + static_cast<int>(std::min(around_.spectrum.mz[position_] * charges / kMassForCarbon, 500.0));
}

double IsotopeEvidence::oddsOfSites(Sites sites, int charges, double further_spread) {
  const Isotope& isotope = isotopes_[sites.isotope];
  const double ratio = sites.atoms * isotope.ratio;
  if (ratio < least_ratio_) return 1;
  for (const Known& known : known_) {
    if (further_spread == 0 && known.sites.isotope == sites.isotope && known.sites.atoms == sites.atoms &&
        known.charges == charges) {
      return known.odds;
    }
  }
  const double log_ratio = std::log(ratio);
  auto [detection, bias, spread] = responseAt(stepOf(log_ratio));
  // The response is that of 13C. Other isotopologues lie beside it and its multiples, and are often merged with them.
  if (sites.isotope != kCarbon13 && isotope.ratio < 0.1) detection *= isotope.ratio < 0.01 ? 0.5 : 0.9, spread *= 1.5;
  spread = std::sqrt(spread * spread + further_spread * further_spread);

  double absent = 1 - detection;
  double present = 0;
  for (const Partner& partner : partnersOf(sites.isotope, charges)) {
    const double deviation = deviationOf(partner, log_ratio + bias);
    if (partner.is_within && deviation > 0) absent = 1;
    const auto& [own, plain, claim] = alternatives_[partner.position];
    const double otherwise =
        (sites.isotope == kCarbon13 ? own : std::max(own, plain)) + (claim.parent != position_ ? claim.rate : 0);
    present += detection * partner.density * studentDensity(deviation, spread) / otherwise;
  }
  const double odds = sites.isotope == kCarbon13 ? absent + present : std::min(absent + present, most_odds_);
  if (further_spread == 0) known_.push_back({sites, charges, odds});
  return odds;
}

IsotopeOdds IsotopeEvidence::oddsOf(const IonFormula& formula) {
  IsotopeOdds odds;
  const int charges = classes_[formula.ion_class].divisor();
  for (const Sites sites : sitesOf(formula)) {
    const double own = oddsOfSites(sites, charges, 0);
    // Nearly any compound has 15N and 18O peaks, so theirs can only tell the counts.
    if (sites.isotope == kCarbon13)
      odds.carbon *= own;
    else if (isotopes_[sites.isotope].ratio < 0.01)
      odds.carbon *= std::min(own, std::sqrt(kDecisiveOdds));
    else
      odds.others *= own;
  }
  return odds;
}

double IsotopeEvidence::oddsOfUnknown(int charges) {
  return oddsOfSites({kCarbon13, usualCarbon(charges)}, charges, kMassForCarbonSpread);
}

/// Adds each count of this and the later isotopes to the isotopologue `name`, and claims the peaks that fit.
void IsotopeEvidence::claimFrom(const Pattern& pattern, std::size_t first, double shift, double ratio,
                                std::uint64_t name, std::span<PeakClaim> claims) {
  if (name >> (64 - kNameBits) != 0) return;
  for (std::size_t index = first; index < pattern.sites.size(); ++index) {
    const auto [which, atoms] = pattern.sites[index];
    const Isotope& isotope = isotopes_[which];
    double expected = ratio;
    for (int count = 1; count <= std::min(atoms, (1 << kCountBits) - 1); ++count) {
      expected *= isotope.ratio * (atoms - count + 1) / count;
      if (expected < least_ratio_) break;
      const double total_shift = shift + count * isotope.shift / pattern.charges;
      const std::uint64_t total_name = name << kNameBits | isotope.nuclide << kCountBits | count;
      claimed_.clear();
      findPartners(total_shift, claimed_);
      for (const Partner& partner : claimed_) {
        const Partner& nearest =
            *std::ranges::min_element(claimed_, {}, [](const Partner& one) { return std::abs(one.ppm); });
        const double log_ratio = std::log(expected);
        const auto [detection, bias, spread] = responseAt(stepOf(log_ratio));
        const double wider = name == 0 && which == kCarbon13 && count == 1 ? 1 : 1.5;
        const double deviation = deviationOf(partner, log_ratio + bias);
        const double fit = studentDensity(deviation, std::hypot(wider * spread, count * pattern.further_spread));
        const auto rate = static_cast<float>(pattern.probability * responses_.back().detection * partner.density * fit *
                                             std::min(1.0F, partner.density / (nearest.density + 1e-30F)));
        PeakClaim& claim = claims[partner.position];
        if (rate > claim.rate) claim = {rate, static_cast<std::uint32_t>(position_), total_name, claim.pull_ppm};
        // A centroid is the mean of what it holds, weighted by intensity.
        if (partner.is_within && deviation > 0 && &partner == &nearest) {
          const double share = std::min(std::exp(-deviation), 0.5);
          claim.pull_ppm -= static_cast<float>(pattern.probability * partner.ppm * share / (1 - share));
        }
      }
      claimFrom(pattern, index + 1, total_shift, expected, total_name, claims);
    }
  }
}

void IsotopeEvidence::claim(const IonFormula& formula, double probability, std::span<PeakClaim> claims) {
  claimFrom({sitesOf(formula), classes_[formula.ion_class].divisor(), probability, 0}, 0, 0, 1, 0, claims);
}

void IsotopeEvidence::claimForUnknown(int charges, double probability, std::span<PeakClaim> claims) {
  const std::array sites{Sites{kCarbon13, usualCarbon(charges)}};
  claimFrom({sites, charges, probability, kMassForCarbonSpread}, 0, 0, 1, 0, claims);
}

void IsotopeEvidence::observe(const IonFormula* formula) {
  const int charges = formula != nullptr ? classes_[formula->ion_class].divisor() : 1;
  const double ratio = (formula != nullptr ? sitesOf(*formula)[0].atoms : usualCarbon(1)) * isotopes_[kCarbon13].ratio;
  if (ratio < least_ratio_) return;
  const double log_ratio = std::log(ratio);
  Note note{static_cast<float>(stepOf(log_ratio)), NAN, formula != nullptr};
  double best = 0;
  bool is_hidden = false;
  for (const Partner& partner : partnersOf(kCarbon13, charges)) {
    const double deviation = deviationOf(partner, log_ratio);
    is_hidden |= partner.is_within && deviation > 0;
    // Any ratio within a factor of e or so, if the m/z is better than chance.
    const double odds = partner.density * studentDensity(deviation, 1) * occupiedDa(around_.spectrum.mz[position_]);
    if (odds > std::max(best, 1.0)) best = odds, note.deviation = static_cast<float>(deviation);
  }
  if (best > 0 || !is_hidden) notes_.push_back(note);
}

void IsotopeEvidence::fit() {
  struct Tally {
    double peaks = 0, found = 0;
    std::vector<double> deviations;
  };
  std::array<Tally, kSteps> tallies;
  double expected = 1, found = 1;
  for (const Note& note : std::exchange(notes_, {})) {
    Tally& tally = tallies[std::lround(note.step)];
    const bool is_found = !std::isnan(note.deviation);
    ++tally.peaks;
    tally.found += is_found;
    if (is_found && note.has_formula && has_heights_) tally.deviations.push_back(note.deviation);
    if (note.step > 3) expected += usualDetection(note.step), found += is_found;
  }
  // Each step starts from the one above it, where ratios are better known.
  double bias = 0, tightness = 1;
  for (int step = kSteps - 1; step >= 0; --step) {
    auto& [peaks, seen, deviations] = tallies[step];
    if (!deviations.empty()) {
      const double trust = deviations.size() / (deviations.size() + kPriorWeight);
      bias = std::lerp(bias, quantile(deviations, 0.5), trust);
      for (double& deviation : deviations) deviation = std::abs(deviation - bias);
      tightness = std::lerp(tightness, quantile(deviations, 0.5) / kMedianDeviation / usualSpread(step), trust);
    }
    const double usual = usualDetection(step) * std::min(1.0, found / expected);
    const double detection = std::min(kMostDetection, (seen + kPriorWeight * usual) / (peaks + kPriorWeight));
    // Natural 13C varies by a few percent between compounds.
    responses_[step] = {detection, bias, std::max(0.05, tightness * usualSpread(step))};
  }
}

}  // namespace mixtura::scoring
