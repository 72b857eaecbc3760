#include <mixtura/base/error.h>
#include <mixtura/evaluation/known_formulas.h>
#include <mixtura/study/annotation.h>

#include <algorithm>
#include <set>

namespace mixtura {
namespace {

std::vector<FormulaLabels> labelFormulas(const AssignmentTable& table, const CompoundClasses& classes) {
  std::vector<FormulaLabels> labels;
  for (const Formula& formula : table.formulas) {
    const Composition atoms = Composition::of(formula);
    labels.push_back({compoundClass(atoms, classes), aromaticityClass(atoms), "", isCramLike(atoms)});
  }
  for (const std::string& list : knownFormulaLists()) {
    for (const std::string& name : knownFormulas(list)) {
      const auto formula = table.formula_names.find(name);
      if (formula) labels[*formula].known += labels[*formula].known.empty() ? list : ';' + list;
    }
  }
  return labels;
}

/// The suspects by the m/z that they have as one type of ion.
class SuspectsAsIon {
 public:
  SuspectsAsIon(std::span<const Suspect> suspects, const Ion& ion) {
    for (std::uint32_t i = 0; i < suspects.size(); ++i) {
      const double mass = suspects[i].formula ? suspects[i].formula->mass() : suspects[i].mass;
      by_mz_.emplace_back(std::isnan(mass) ? suspects[i].mz : ion.mz(mass), i);
    }
    std::ranges::sort(by_mz_);
  }

  template <class Take>
  void near(double mz, double ppm, Take take) const {
    auto at = std::ranges::lower_bound(by_mz_, std::pair(mz / (1 + ppm / 1e6), std::uint32_t{0}));
    for (; at != by_mz_.end() && at->first <= mz / (1 - ppm / 1e6); ++at) take(at->second, (mz / at->first - 1) * 1e6);
  }

 private:
  std::vector<std::pair<double, std::uint32_t>> by_mz_;
};

/// As the table states it, or as the sample's assigned ions have it, or as the user says.
std::vector<Polarity> samplePolarities(const AssignmentTable& table, Polarity stated) {
  std::vector<Polarity> polarities(table.samples.size(), Polarity::Unknown);
  for (std::size_t row = 0; row < table.size(); ++row) {
    Polarity& polarity = polarities[table.sample[row]];
    const std::string_view ion = table.ions[table.ion[row]];
    if (polarity == Polarity::Unknown && !ion.empty()) polarity = Ion::parse(ion).polarity();
  }
  for (std::size_t sample = 0; sample < polarities.size(); ++sample) {
    for (const Polarity polarity : {Polarity::Positive, Polarity::Negative, Polarity::Neutral}) {
      if (table.fact(kPolarityFact, sample) == polarityName(polarity)) polarities[sample] = polarity;
    }
    if (polarities[sample] == Polarity::Unknown) polarities[sample] = stated;
  }
  return polarities;
}

/// For each sample, the names of the ions that its peaks without a formula may be.
std::vector<std::vector<std::string>> ionsOfUnassigned(const AssignmentTable& table, const AnnotationOptions& options) {
  const bool has_only_mz = std::ranges::all_of(
      options.suspects.suspects, [](const Suspect& suspect) { return !suspect.formula && std::isnan(suspect.mass); });
  std::vector<std::vector<std::string>> ions;
  for (const Polarity polarity : samplePolarities(table, options.polarity)) {
    std::vector<std::string>& names = ions.emplace_back();
    for (const std::string& name : options.ions) {
      const Ion ion = Ion::parse(name);
      if (polarity == Polarity::Unknown || ion.polarity() == polarity) names.push_back(ion.name);
    }
    if (!names.empty()) continue;
    if (polarity == Polarity::Unknown && !has_only_mz) {
      fail(Fault::MissingParameter, "The polarity of the sample '{}' is not known. Give -polarity or -ions.",
           table.samples[ions.size() - 1]);
    }
    if (!options.ions.empty()) {
      fail(Fault::IllegalParameter, "-ions has no {} ion, which the sample '{}' needs.", polarityName(polarity),
           table.samples[ions.size() - 1]);
    }
    names.push_back(Ion::standard(polarity).name);
  }
  return ions;
}

std::vector<SuspectMatch> matchSuspects(const AssignmentTable& table, const AnnotationOptions& options) {
  const std::span<const Suspect> suspects = options.suspects.suspects;
  std::vector<std::vector<std::uint32_t>> of_formula(table.formulas.size());
  for (std::uint32_t i = 0; i < suspects.size(); ++i) {
    if (!suspects[i].formula) continue;
    if (const auto formula = table.formula_names.find(suspects[i].formula->toString()))
      of_formula[*formula].push_back(i);
  }
  const auto unassigned_ions = ionsOfUnassigned(table, options);
  const std::span<const double> mz = table.column("mz");
  std::map<std::string, SuspectsAsIon, std::less<>> as_ion;
  std::vector<SuspectMatch> matches;
  for (std::uint32_t row = 0; row < table.size(); ++row) {
    std::map<std::uint32_t, SuspectMatch> found;
    const auto match_by_mass = [&](std::string_view ion) {
      auto list = as_ion.find(ion);
      if (list == as_ion.end()) list = as_ion.emplace(ion, SuspectsAsIon(suspects, Ion::parse(ion))).first;
      list->second.near(mz[row], options.ppm, [&](std::uint32_t i, double ppm) {
        if (!table.isAssigned(row) || !suspects[i].formula) found.try_emplace(i, SuspectMatch{row, i, false, ppm});
      });
    };
    if (table.isAssigned(row)) {
      for (const std::uint32_t i : of_formula[table.formula[row]])
        found.try_emplace(i, SuspectMatch{row, i, true, NAN});
    }
    if (const std::string_view ion = table.ions[table.ion[row]]; !ion.empty()) {
      match_by_mass(ion);
    } else {
      std::ranges::for_each(unassigned_ions[table.sample[row]], match_by_mass);
    }
    for (const auto& [suspect, match] : found) matches.push_back(match);
  }
  return matches;
}

}  // namespace

ColumnRequest columnsToAnnotate() {
  return {.required = {"mz"}, .facts = {kPolarityFact}};
}

Annotations annotateFormulas(const AssignmentTable& table, const AnnotationOptions& options, Report& report) {
  Annotations result{labelFormulas(table, options.classes)};
  report.note("Annotated {} rows with {} formulas, of which {} are in a list of known formulas.", table.size(),
              table.formulas.size(),
              std::ranges::count_if(result.of_formula, [](const auto& labels) { return !labels.known.empty(); }));
  if (options.suspects.suspects.empty()) return result;
  result.matches = matchSuspects(table, options);
  std::set<std::uint32_t> rows, suspects;
  for (const SuspectMatch& match : result.matches) {
    rows.insert(match.row);
    suspects.insert(match.suspect);
  }
  report.note("{} rows match {} of the {} suspects. A match is no identification.", rows.size(), suspects.size(),
              options.suspects.suspects.size());
  return result;
}

}  // namespace mixtura
