#include <mixtura/formula/scoring/findings.h>

#include <algorithm>
#include <cmath>

namespace mixtura::scoring {

void noteChemistry(std::span<const JudgedPeak> peaks, const Spectrum& spectrum, const ClassTable& classes, Namer& namer,
                   Diagnosis& diagnosis) {
  const auto elementsOf = [&](const IonReading& reading) {
    std::vector<std::string> names;
    for (int trait = kFirstElement; trait < kTraits; ++trait) {
      if (!classes[reading.formula.ion_class].traits[trait] || trait == kOtherElement) continue;
      names.emplace_back(trait == kNitrogenRich ? "more than six N" : kTraitSymbols[trait]);
    }
    return names;
  };
  std::vector<std::size_t> unassigned;
  for (std::size_t position = 0; position < peaks.size(); ++position) {
    const auto& [verdict, reported, missed, doubt, is_multiply_charged] = peaks[position];
    diagnosis.multiply_charged += is_multiply_charged ? 1 : 0;
    if (verdict.fate == Fate::Assigned) {
      std::vector<std::string> names = elementsOf(reported);
      names.push_back(namer.ions()[verdict.ranking[0].candidate.ion].name);
      for (const std::string& name : names) {
        ChemistryEvidence& evidence = diagnosis.chemistry[name];
        ++evidence.formulas;
        evidence.expected_errors += verdict.ranking[0].error_probability;
        evidence.with_isotopologue += reported.marks > 10 ? 1 : 0;
        evidence.in_series += verdict.ranking[0].score.neighbours > std::log(2) ? 1 : 0;
      }
    } else if (verdict.fate != Fate::Isotopologue && verdict.fate != Fate::Duplicate) {
      unassigned.push_back(position);
    }
    if (!missed) continue;
    const auto other = namer.firstName(missed->formula, namer.ions().size(), spectrum.mz[position]);
    if (other && other->ion >= namer.reported()) ++diagnosis.other_ions[namer.ions()[other->ion].name];
    if (other) continue;
    for (const std::string& name : elementsOf(*missed)) ++diagnosis.other_elements[name];
  }

  constexpr std::size_t kTallest = 5;
  const double base_peak = spectrum.size() > 0 ? std::ranges::max(spectrum.intensity) : 0;
  std::ranges::stable_sort(unassigned, std::greater(), [&](std::size_t at) { return spectrum.intensity[at]; });
  for (const std::size_t at : unassigned | std::views::take(kTallest)) {
    diagnosis.tallest_unassigned.push_back(
        {spectrum.mz[at], spectrum.intensity[at] / base_peak, peaks[at].verdict.fate,
         peaks[at].missed ? namer.obstacleTo(peaks[at].missed->formula, spectrum.mz[at]) : ""});
  }
}

}  // namespace mixtura::scoring
