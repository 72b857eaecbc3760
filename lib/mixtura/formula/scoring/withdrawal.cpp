#include <mixtura/formula/q_values.h>
#include <mixtura/formula/scoring/withdrawal.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace mixtura::scoring {

void withdrawDuplicates(const Surroundings& around, std::span<JudgedPeak> peaks) {
  constexpr double kReachPpm = 30;
  const Spectrum& spectrum = around.spectrum;
  const auto merit = [&](std::size_t at) {
    return (1 - peaks[at].verdict.ranking[0].error_probability) * spectrum.intensity[at];
  };
  const auto isAssigned = [&](std::size_t at) { return peaks[at].verdict.fate == Fate::Assigned; };
  for (std::size_t position = 0; position < peaks.size(); ++position) {
    const double mz = spectrum.mz[position];
    for (const std::size_t other : spectrum.within(mz, mz * (1 + kReachPpm * 1e-6), position)) {
      if (spectrum.mz[other] == mz || !isAssigned(position) || !isAssigned(other)) continue;
      if (peaks[position].reported.key != peaks[other].reported.key || !around.coelute(position, other)) continue;
      const auto [loser, winner] =
          merit(position) < merit(other) ? std::pair(position, other) : std::pair(other, position);
      peaks[loser].verdict.fate = Fate::Duplicate;
      peaks[loser].verdict.related = static_cast<std::uint32_t>(winner);
    }
  }
}

void withdrawDoubtful(std::span<JudgedPeak> peaks, double max_q, bool has_q_values) {
  constexpr double kShakyGroup = 0.05;  // the default -max_q
  std::map<std::int64_t, std::vector<Verdict*>> lists;
  for (JudgedPeak& peak : peaks) {
    if (peak.verdict.fate != Fate::Assigned) continue;
    const float error = peak.verdict.ranking[0].error_probability;
    peak.verdict.q_value = error > 0.5 ? error : has_q_values && peak.doubt > kShakyGroup ? peak.doubt : 0;
    if (error > 0.5) continue;
    lists[-1].push_back(&peak.verdict);
    lists[peak.reported.formula.ion_class].push_back(&peak.verdict);
  }
  for (const auto& [name, verdicts] : lists) {
    std::vector<ScoredMatch> matches;
    for (const Verdict* verdict : verdicts)
      matches.push_back({verdict->ranking[0].score.total(), verdict->ranking[0].error_probability});
    // A class of a few rows cannot have an error rate of its own.
    if (name >= 0) matches.resize(matches.size() + static_cast<std::size_t>(kPriorWeight / 2), {HUGE_VAL, 0});
    const std::vector<double> q_values = qValues(matches, {});
    for (std::size_t i = 0; has_q_values && i < verdicts.size(); ++i)
      verdicts[i]->q_value = std::max(verdicts[i]->q_value, q_values[i]);
  }
  for (JudgedPeak& peak : peaks) {
    if (peak.verdict.q_value > max_q) peak.verdict.fate = Fate::AboveMaxQ;
    if (!has_q_values) peak.verdict.q_value = NAN;
  }
}

}  // namespace mixtura::scoring
