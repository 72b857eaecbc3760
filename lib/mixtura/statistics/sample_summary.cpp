#include <mixtura/base/name_list.h>
#include <mixtura/base/parallel.h>
#include <mixtura/chem/descriptors.h>
#include <mixtura/evaluation/known_formulas.h>
#include <mixtura/numeric/grouping.h>
#include <mixtura/numeric/robust.h>
#include <mixtura/statistics/composition.h>
#include <mixtura/statistics/sample_summary.h>

#include <algorithm>

namespace mixtura {
namespace {

/// Leaves out values that are not defined, such as O/C without carbon.
class WeightedMean {
 public:
  void add(double value, double weight) {
    if (!std::isfinite(value)) return;
    sum_ += value * weight;
    weights_ += weight;
  }
  [[nodiscard]] double value() const { return weights_ > 0 ? sum_ / weights_ : NAN; }

 private:
  double sum_ = 0;
  double weights_ = 0;
};

struct Molecule {
  Composition atoms;
  double mass;
};

WeightedAverages averageFormulas(const Profile& profile, std::span<const Molecule> molecules) {
  WeightedMean mass, rings_and_bonds, c, h, n, o, p, s, halogens, oc, hc, nc, sc, oxidation;
  for (const auto& [formula, weight] : profile) {
    const Composition& atoms = molecules[formula].atoms;
    const double carbon = atoms.c;
    mass.add(molecules[formula].mass, weight);
    rings_and_bonds.add(dbe(atoms), weight);
    c.add(atoms.c, weight);
    h.add(atoms.h, weight);
    n.add(atoms.n, weight);
    o.add(atoms.o, weight);
    p.add(atoms.p, weight);
    s.add(atoms.s, weight);
    halogens.add(atoms.halogens, weight);
    if (atoms.c == 0) continue;
    oc.add(atoms.o / carbon, weight);
    hc.add(atoms.h / carbon, weight);
    nc.add(atoms.n / carbon, weight);
    sc.add(atoms.s / carbon, weight);
    oxidation.add(nosc(atoms), weight);
  }
  const auto aromaticity = [&](double oxygen) {
    const double skeleton = c.value() - oxygen - s.value();
    const double divisor = skeleton - n.value() - p.value();
    return divisor > 0 ? (1 + skeleton - (h.value() + halogens.value() + n.value() + p.value()) / 2) / divisor : NAN;
  };
  return {.mass = mass.value(),
          .dbe = rings_and_bonds.value(),
          .dbe_o = rings_and_bonds.value() - o.value(),
          .c = c.value(),
          .h = h.value(),
          .n = n.value(),
          .o = o.value(),
          .p = p.value(),
          .s = s.value(),
          .oc = oc.value(),
          .hc = hc.value(),
          .nc = nc.value(),
          .sc = sc.value(),
          .nosc = oxidation.value(),
          .delg0_cox = gibbsEnergyOfOxidation(oxidation.value()),
          .ai = aromaticity(o.value()),
          .ai_mod = aromaticity(o.value() / 2)};
}

/// A convention, not a published limit. Each list of I_DEG has five formulas, so this lets one of the ten be missing.
constexpr std::size_t kLeastPercentOfIndexFormulas = 90;

/// The table's formulas that are in the two lists of an index.
class IndexFormulas {
 public:
  IndexFormulas(const Dictionary& formulas, std::string_view numerator, std::string_view rest) {
    for (const std::string_view list : {numerator, rest}) {
      for (const std::string& name : knownFormulas(list)) {
        ++listed_;
        if (const auto formula = formulas.find(name)) members_.push_back({*formula, list == numerator});
      }
    }
  }

  [[nodiscard]] FormulaIndex evaluate(const Profile& profile) const {
    FormulaIndex index;
    WeightedMean share;
    for (const Member& member : members_) {
      const auto found = std::ranges::lower_bound(profile, member.formula, {}, &FormulaAmount::formula);
      if (found == profile.end() || found->formula != member.formula) continue;
      ++index.found;
      share.add(member.in_numerator ? 1 : 0, found->intensity);
    }
    index.value = share.value();
    if (index.found > 0 && 100 * index.found < kLeastPercentOfIndexFormulas * listed_) {
      index.doubt = fmt::format("only {} of its {} formulas were found", index.found, listed_);
    }
    return index;
  }

 private:
  struct Member {
    std::uint32_t formula;
    bool in_numerator;
  };
  std::vector<Member> members_;
  std::size_t listed_ = 0;
};

void describeSignals(std::span<const double> mz, const std::vector<double>& intensities, SampleSummary& summary) {
  WeightedMean mean_mz;
  for (std::size_t i = 0; i < mz.size(); ++i) {
    mean_mz.add(mz[i], intensities[i]);
    summary.intensity_sum += intensities[i];
    summary.intensity_max = std::fmax(summary.intensity_max, intensities[i]);
  }
  summary.rows = mz.size();
  summary.averages.mz = mean_mz.value();
  summary.intensity_median = quantile(intensities, 0.5);
}

void describeRows(const AssignmentTable& table, std::span<const std::uint32_t> rows, SampleSummary& summary) {
  const std::span<const double> all_mz = table.column("mz");
  const std::span<const double> all_ppm = table.column("ppm");
  std::vector<double> mz, intensities, ppm;
  std::vector<std::uint32_t> peaks;
  for (const std::uint32_t row : rows) {
    if (!table.isAssigned(row)) continue;
    mz.push_back(all_mz[row]);
    intensities.push_back(table.intensity[row]);
    peaks.push_back(table.peak[row]);
    if (!all_ppm.empty() && !std::isnan(all_ppm[row])) ppm.push_back(all_ppm[row]);
  }
  describeSignals(mz, intensities, summary);
  std::ranges::sort(peaks);
  summary.peaks = peaks.size() - std::ranges::unique(peaks).size();
  summary.ppm_median = quantile(std::move(ppm), 0.5);
}

}  // namespace

Diversity diversity(std::span<const double> abundances) {
  const double total = std::accumulate(abundances.begin(), abundances.end(), 0.0);
  if (!(total > 0)) return {};
  Diversity indices{.shannon = 0, .simpson = 0};
  double richness = 0;
  for (const double abundance : abundances) {
    if (abundance <= 0) continue;
    const double share = abundance / total;
    indices.shannon -= share * std::log(share);
    indices.simpson += share * share;
    ++richness;
  }
  if (richness > 1) indices.pielou = indices.shannon / std::log(richness);
  return indices;
}

std::vector<SampleSummary> summarizeSamples(const AssignmentTable& table) {
  std::vector<Molecule> molecules;
  molecules.reserve(table.formulas.size());
  for (const Formula& formula : table.formulas) molecules.push_back({Composition::of(formula), formula.mass()});
  const IndexFormulas degradation(table.formula_names, "ideg_neg", "ideg_pos");
  const IndexFormulas terrestrial(table.formula_names, "iterr_terrigenous", "iterr_marine");
  const Grouping by_sample(table.sample, table.samples.size());

  std::vector<SampleSummary> summaries(table.samples.size());
  parallelFor(summaries.size(), [&](std::size_t sample) {
    const Profile profile = makeProfile(table, by_sample[sample]);
    std::vector<double> abundances;
    for (const FormulaAmount& amount : profile) abundances.push_back(amount.intensity);
    summaries[sample] = {.sample = std::string(table.samples[sample]),
                         .formulas = profile.size(),
                         .averages = averageFormulas(profile, molecules),
                         .degradation = degradation.evaluate(profile),
                         .terrestrial = terrestrial.evaluate(profile),
                         .diversity = diversity(abundances)};
    describeRows(table, by_sample[sample], summaries[sample]);
  });
  return summaries;
}

std::vector<SampleSummary> summarizeSamples(const FeatureTable& table) {
  std::vector<SampleSummary> summaries;
  for (std::size_t sample = 0; sample < table.samples.size(); ++sample) {
    std::vector<double> mz, intensities;
    for (std::size_t feature = 0; feature < table.size(); ++feature) {
      if (!(table.intensity(feature, sample) > 0)) continue;
      mz.push_back(table.mz[feature]);
      intensities.push_back(table.intensity(feature, sample));
    }
    summaries.push_back({.sample = table.samples[sample], .peaks = mz.size(), .diversity = diversity(intensities)});
    describeSignals(mz, intensities, summaries.back());
  }
  return summaries;
}

void warnOfWeakIndices(std::span<const SampleSummary> summaries, Report& report) {
  for (const auto& [name, index] :
       {std::pair("I_DEG", &SampleSummary::degradation), std::pair("I_Terr", &SampleSummary::terrestrial)}) {
    std::vector<std::string> samples;
    for (const SampleSummary& summary : summaries) {
      if (!(summary.*index).doubt.empty()) samples.push_back(summary.sample);
    }
    if (samples.empty()) continue;
    report.note("{} rests on fewer than {}% of its formulas in the samples {}. Do not compare it with other values.",
                name, kLeastPercentOfIndexFormulas, listNames(samples));
  }
}

}  // namespace mixtura
