#include <mixtura/base/error.h>
#include <mixtura/base/name_list.h>
#include <mixtura/numeric/grouping.h>
#include <mixtura/numeric/robust.h>
#include <mixtura/study/alignment_tolerance.h>

#include <algorithm>
#include <cmath>
#include <optional>

namespace mixtura {
namespace {

/// Differences are searched this far, which covers an uncalibrated Orbitrap or a calibrated TOF.
constexpr double kWidestPpm = 40;

/// The tolerance in standard deviations. Normal errors would need 4, but weak peaks scatter more than the median.
constexpr double kDeviationsInTolerance = 5;

/// For lists whose m/z are equal or rounded: one step in the fifth decimal at m/z 100.
constexpr double kNarrowestPpm = 0.1;

/// Each sample is compared with so many of those after it, so that blanks between the samples do not part them.
constexpr std::size_t kSamplesAhead = 3;

/// For each peak of `from`, the ppm to the nearest one of `to`, ascending. Both lists ascend in m/z.
std::vector<double> nearestDifferences(const PeakTable& peaks, std::span<const std::uint32_t> from,
                                       std::span<const std::uint32_t> to, double rt_tolerance) {
  std::vector<double> differences;
  const auto mz_of = [&](std::uint32_t peak) { return peaks.mz[peak]; };
  for (const std::uint32_t peak : from) {
    const double mz = peaks.mz[peak];
    double nearest = INFINITY;
    auto other = std::ranges::lower_bound(to, mz * (1 - kWidestPpm / 1e6), {}, mz_of);
    for (; other != to.end() && mz_of(*other) < mz * (1 + kWidestPpm / 1e6); ++other) {
      if (!peaks.rt.empty() && std::abs(peaks.rt[*other] - peaks.rt[peak]) > rt_tolerance) continue;
      nearest = std::min(nearest, std::abs(mz_of(*other) - mz) / mz * 1e6);
    }
    if (std::isfinite(nearest)) differences.push_back(nearest);
  }
  std::ranges::sort(differences);
  return differences;
}

/// The tolerance that is five standard deviations of the differences within it. Chance neighbours alone have none:
/// they are spread evenly, so that it would grow without end. The search goes up from the lowest tenth of the
/// differences, because chance neighbours may be the most.
std::optional<double> selfConsistentTolerance(const std::vector<double>& differences) {
  if (differences.size() < 3) return std::nullopt;
  constexpr std::size_t kFewestToStartFrom = 20;
  std::size_t within = std::max(differences.size() / 10, std::min(differences.size(), kFewestToStartFrom));
  for (;;) {
    const double deviation =
        robustScale({differences.begin(), differences.begin() + static_cast<std::ptrdiff_t>(within)});
    const double tolerance = std::max(kNarrowestPpm, kDeviationsInTolerance * deviation);
    if (tolerance > kWidestPpm) return std::nullopt;
    const auto reached =
        static_cast<std::size_t>(std::ranges::upper_bound(differences, tolerance) - differences.begin());
    if (reached <= within) return tolerance;
    within = reached;
  }
}

}  // namespace

double estimateAlignmentPpm(const PeakTable& peaks, double rt_tolerance, Report& report) {
  const Grouping by_sample(peaks.sample, peaks.samples.size());
  std::vector<std::vector<std::uint32_t>> lists;
  for (std::size_t sample = 0; sample < by_sample.size(); ++sample) {
    if (by_sample[sample].empty()) continue;
    auto& list = lists.emplace_back(by_sample[sample].begin(), by_sample[sample].end());
    std::ranges::sort(list, {}, [&](std::uint32_t peak) { return peaks.mz[peak]; });
  }
  if (lists.size() < 2) return kNarrowestPpm;

  std::vector<std::vector<double>> tolerances(lists.size());
  for (std::size_t a = 0; a < lists.size(); ++a) {
    for (std::size_t b = a + 1; b < std::min(lists.size(), a + 1 + kSamplesAhead); ++b) {
      const auto [fewer, more] = lists[a].size() <= lists[b].size() ? std::pair(a, b) : std::pair(b, a);
      const auto tolerance =
          selfConsistentTolerance(nearestDifferences(peaks, lists[fewer], lists[more], rt_tolerance));
      if (!tolerance) continue;
      tolerances[a].push_back(*tolerance);
      tolerances[b].push_back(*tolerance);
    }
  }
  std::vector<double> needs;
  std::vector<std::string> unlike;
  std::string widest;
  for (std::size_t i = 0; i < lists.size(); ++i) {
    const std::string& name = peaks.samples[peaks.sample[lists[i].front()]];
    if (tolerances[i].empty()) {
      unlike.push_back(name);
      continue;
    }
    needs.push_back(quantile(tolerances[i], 0.5));
    if (needs.back() == std::ranges::max(needs)) widest = name;
  }
  if (needs.empty()) {
    fail(Fault::MissingParameter, "The samples share too few peaks to estimate the tolerance. Give -ppm.");
  }
  const double ppm = std::ranges::max(needs);
  report.note("Estimated tolerance: {:.3g} ppm", ppm);
  if (const double usual = quantile(needs, 0.5); ppm > 2 * usual) {
    report.warn("The sample '{}' needs {:.3g} ppm, and most need {:.3g}. Calibrate it with MassListCalibrator.", widest,
                ppm, usual);
  }
  if (!unlike.empty()) {
    report.warn("The samples {} share too few peaks with the others to check that this tolerance suits them.",
                listNames(unlike));
  }
  return ppm;
}

}  // namespace mixtura
