#include <mixtura/calibration/readings.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <set>

namespace mixtura {
namespace {

constexpr double kCh2 = 14.01565006446;
constexpr double kCarbon13Step = 1.00335483507;
constexpr double kSulfur34Step = 1.9957958296;
constexpr double kChlorine37Step = 1.99704992;

/// Nearby peaks share nearly all of their calibration error, so their spacing is this exact.
constexpr double kSpacingPpm = 2;
constexpr std::size_t kMinSeriesLength = 3;
constexpr std::size_t kPeaksPerCh2Period = 60;

/// The peak that is `step` Da from the one at `position`.
std::optional<std::size_t> partner(const Spectrum& spectrum, std::size_t position, double step) {
  const double target = spectrum.mz[position] + step;
  const double reach = kSpacingPpm * 1e-6 * target;
  const auto near = spectrum.within(target - reach, target + reach, position);
  if (near.empty()) return std::nullopt;
  return std::ranges::min(near, {}, [&](std::size_t other) { return std::abs(spectrum.mz[other] - target); });
}

bool isCarbon13Peak(const Spectrum& spectrum, std::size_t position) {
  const std::optional<std::size_t> parent = partner(spectrum, position, -kCarbon13Step);
  return parent && spectrum.intensity[*parent] > 0.7 * spectrum.intensity[position];
}

bool hasSulfur34Peak(const Spectrum& spectrum, std::size_t position) {
  const std::optional<std::size_t> heavy = partner(spectrum, position, kSulfur34Step);
  return heavy && spectrum.intensity[*heavy] < 0.15 * spectrum.intensity[position];
}

/// Whether the peak has the 37Cl isotopologue of one chlorine atom, which is 0.32 times as strong.
bool hasChlorine37Peak(const Spectrum& spectrum, std::size_t position) {
  const std::optional<std::size_t> heavy = partner(spectrum, position, kChlorine37Step);
  const double ratio = heavy ? spectrum.intensity[*heavy] / spectrum.intensity[position] : 0;
  return ratio > 0.18 && ratio < 0.45;
}

bool isChlorine37Peak(const Spectrum& spectrum, std::size_t position) {
  const std::optional<std::size_t> parent = partner(spectrum, position, -kChlorine37Step);
  return parent && hasChlorine37Peak(spectrum, *parent);
}

struct SeriesPeak {
  std::size_t position;
  std::uint32_t series;
};

/// The series of which half the intensity lies in peaks with a 37Cl peak. Their weak members cannot show one.
std::set<std::uint32_t> chlorinatedSeries(const Spectrum& spectrum, std::span<const SeriesPeak> members) {
  std::map<std::uint32_t, double> balances;
  for (const auto [position, series] : members) {
    balances[series] += (hasChlorine37Peak(spectrum, position) ? 1 : -1) * spectrum.intensity[position];
  }
  std::set<std::uint32_t> chlorinated;
  for (const auto& [series, balance] : balances) {
    if (balance > 0) chlorinated.insert(series);
  }
  return chlorinated;
}

/// Chloride adducts lie within 1 ppm of formulas without chlorine, so only their isotopes tell them apart. A user who
/// names one as the likeliest ion needs no such evidence.
bool suitsSeries(const Ion& ion, bool is_likeliest, bool shows_chlorine) {
  if (ion.change.count("Cl") == 0) return !shows_chlorine;
  return shows_chlorine || is_likeliest;
}

std::vector<SeriesPeak> findSeries(const Spectrum& spectrum) {
  std::vector<std::size_t> lengths;
  std::vector<std::optional<std::uint32_t>> series_of(spectrum.size());
  std::vector<std::size_t> rank(spectrum.size(), 1);
  for (std::size_t position = 0; position < spectrum.size(); ++position) {
    if (isCarbon13Peak(spectrum, position) || isChlorine37Peak(spectrum, position)) continue;
    const std::optional<std::size_t> lighter = partner(spectrum, position, -kCh2);
    if (lighter && series_of[*lighter]) {
      series_of[position] = series_of[*lighter];
      rank[position] = rank[*lighter] + 1;
    } else {
      series_of[position] = lengths.size();
      lengths.push_back(1);
    }
    lengths[*series_of[position]] = std::max(lengths[*series_of[position]], rank[position]);
  }
  std::vector<SeriesPeak> members;
  for (std::size_t position = 0; position < spectrum.size(); ++position) {
    if (series_of[position] && lengths[*series_of[position]] >= kMinSeriesLength) {
      members.push_back({position, *series_of[position]});
    }
  }
  return members;
}

/// Strong peaks have the best m/z and the commonest formulas. Choosing them period by period covers the mass range.
std::vector<SeriesPeak> strongestMembers(const Spectrum& spectrum, std::vector<SeriesPeak> members) {
  std::ranges::stable_sort(members, std::greater(), [&](SeriesPeak peak) { return spectrum.intensity[peak.position]; });
  std::map<double, std::size_t> taken;
  std::vector<SeriesPeak> strongest;
  for (const SeriesPeak peak : members) {
    if (++taken[std::floor(spectrum.mz[peak.position] / kCh2)] <= kPeaksPerCh2Period) strongest.push_back(peak);
  }
  std::ranges::sort(strongest, {}, &SeriesPeak::position);
  return strongest;
}

/// Exchanging C3 for SH4, C7 for H4O5 or C2 for NaH moves every formula by the same few mDa, which looks like another
/// calibration. These weights make the plainest reading of the whole spectrum win.
double plausibility(const Atoms& atoms, bool shows_sulfur) {
  const double hc_from_usual = static_cast<double>(atoms[kH]) / atoms[kC] - 1.35;
  double weight = std::exp(-hc_from_usual * hc_from_usual / 2);
  if (atoms[kO] > 2) weight *= 0.8;
  if (atoms[kN] > 0) weight *= atoms[kN] == 1 ? 0.9 : 0.6;
  if (atoms[kS] > 0) weight *= shows_sulfur ? 1.5 : 0.7;
  return weight;
}

/// The molecules that would give this ion near the m/z, with a plausible share of hydrogen.
std::vector<LibraryEntry> moleculesNear(const FormulaLibrary& library, const Ion& ion, double mz, double window_ppm) {
  constexpr double kLeastHc = 0.4;
  std::vector<LibraryEntry> found;
  library.find(ion.neutralMass(mz * (1 - window_ppm * 1e-6)), ion.neutralMass(mz * (1 + window_ppm * 1e-6)), found);
  std::erase_if(found, [](const LibraryEntry& entry) { return entry.atoms[kH] < kLeastHc * entry.atoms[kC]; });
  std::ranges::sort(found);
  return found;
}

}  // namespace

Libraries calibrationLibraries() {
  constexpr double kMassMax = 2000;
  Libraries libraries;
  libraries.push_back(generateLibrary({.elements = {"N0-2", "P0-0", "S0-1", "13C0-0", "34S0-0"},
                                       .mass_max = kMassMax,
                                       .max_oc = 1.0,
                                       .max_nc = 0.25,
                                       .max_sc = 0.2}));
  libraries.push_back(generateLibrary(
      {.elements = {"N3-25", "O0-1", "P0-0", "S0-0", "13C0-0", "34S0-0"}, .mass_max = kMassMax, .max_nc = 1.0}));
  return libraries;
}

std::vector<Reading> seriesReadings(const Spectrum& spectrum, const Libraries& libraries, std::span<const Ion> ions,
                                    double window_ppm) {
  constexpr std::array kIonWeights = {1.0, 0.85, 0.7};
  std::vector<Reading> readings;
  const std::vector<SeriesPeak> members = findSeries(spectrum);
  const std::set<std::uint32_t> chlorinated = chlorinatedSeries(spectrum, members);
  for (const auto [position, series] : strongestMembers(spectrum, members)) {
    const double mz = spectrum.mz[position];
    const bool shows_sulfur = hasSulfur34Peak(spectrum, position);
    for (const Ion& ion : ions) {
      if (!suitsSeries(ion, &ion == ions.data(), chlorinated.contains(series))) continue;
      const double ion_weight = kIonWeights[std::min<std::size_t>(&ion - ions.data(), kIonWeights.size() - 1)];
      for (const auto& library : libraries) {
        for (const auto& [mass, atoms] : moleculesNear(*library, ion, mz, window_ppm)) {
          readings.push_back({position, mz, ion.mz(mass), ion_weight * plausibility(atoms, shows_sulfur),
                              static_cast<std::uint32_t>(position), series, library->space().formula(atoms), ion.name});
        }
      }
    }
  }
  return readings;
}

std::vector<Reading> listReadings(const Spectrum& spectrum, std::span<const ReferenceIon> calibrants,
                                  double window_ppm) {
  // A listed calibrant counts for several guessed formulas, and most where it is the strongest peak around.
  constexpr double kListedWeight = 6;
  const int wrong_sign = spectrum.polarity == Polarity::Positive ? -1 : spectrum.polarity == Polarity::Negative ? 1 : 0;
  std::map<double, const ReferenceIon*> distinct;
  for (const ReferenceIon& calibrant : calibrants) {
    if (calibrant.charge * wrong_sign <= 0) distinct.emplace(calibrant.mz, &calibrant);
  }
  std::vector<Reading> readings;
  std::uint32_t number = 0;
  for (const auto& [mz, calibrant] : distinct) {
    const auto near = spectrum.within(mz * (1 - window_ppm * 1e-6), mz * (1 + window_ppm * 1e-6), 0);
    double strongest = 0;
    for (const std::size_t position : near) strongest = std::max(strongest, spectrum.intensity[position]);
    for (const std::size_t position : near) {
      const double share = strongest > 0 ? spectrum.intensity[position] / strongest : 1;
      const double weight = std::lerp(kListedWeight / 3, kListedWeight, share);
      readings.push_back({position,
                          spectrum.mz[position],
                          mz,
                          weight,
                          number,
                          number,
                          {},
                          calibrant->name.empty() ? calibrant->formula : calibrant->name});
    }
    ++number;
  }
  return readings;
}

}  // namespace mixtura
