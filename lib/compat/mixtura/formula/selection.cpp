#include <mixtura/formula/q_values.h>
#include <mixtura/formula/selection.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace mixtura {
namespace {

bool haveSameReading(const Verdict& a, const Verdict& b) {
  return a.fate == Fate::Assigned && b.fate == Fate::Assigned &&
         a.ranking[0].candidate.ion == b.ranking[0].candidate.ion &&
         a.ranking[0].candidate.atoms == b.ranking[0].candidate.atoms;
}

}  // namespace

void settleDuplicates(const PeakContext& context, double ppm, std::span<Verdict> verdicts) {
  const Spectrum& spectrum = context.spectrum;
  const auto merit = [&](std::size_t at) {
    return std::exp(verdicts[at].ranking[0].score.total()) * spectrum.intensity[at];
  };
  for (std::size_t position = 0; position < verdicts.size(); ++position) {
    const double mz = spectrum.mz[position];
    for (const std::size_t other : spectrum.within(mz, mz * (1 + 3e-6 * ppm), position)) {
      if (spectrum.mz[other] == mz || !context.coelute(position, other)) continue;
      if (!haveSameReading(verdicts[position], verdicts[other])) continue;
      const auto [loser, winner] =
          merit(position) < merit(other) ? std::pair(position, other) : std::pair(other, position);
      verdicts[loser].fate = Fate::Duplicate;
      verdicts[loser].related = static_cast<std::uint32_t>(winner);
    }
  }
}

void applyQValues(std::vector<double> decoy_scores, double max_q, std::span<Verdict> verdicts) {
  std::vector<Verdict*> assigned;
  std::vector<ScoredMatch> matches;
  for (Verdict& verdict : verdicts) {
    if (verdict.fate != Fate::Assigned) continue;
    assigned.push_back(&verdict);
    matches.push_back({verdict.ranking[0].score.total(), verdict.ranking[0].error_probability});
  }
  const std::vector<double> q_values = qValues(matches, std::move(decoy_scores));
  for (std::size_t i = 0; i < assigned.size(); ++i) {
    assigned[i]->q_value = q_values[i];
    if (q_values[i] > max_q) assigned[i]->fate = Fate::AboveMaxQ;
  }
}

}  // namespace mixtura
