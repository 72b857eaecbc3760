#include <mixtura/base/error.h>
#include <mixtura/study/alignment.h>
#include <mixtura/study/alignment_tolerance.h>
#include <mixtura/study/unassigned_peaks.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mixtura {
namespace {

struct PeakCluster {
  double mz;
  double rt;                               ///< NaN where none of its peaks has a time
  std::size_t timed;                       ///< the peaks that have one
  std::vector<SampleMatrix::Entry> peaks;  ///< by sample; none once it has joined another cluster

  [[nodiscard]] bool sharesSampleWith(const PeakCluster& other) const {
    return std::ranges::any_of(peaks, [&](const SampleMatrix::Entry& peak) {
      return std::ranges::binary_search(other.peaks, peak.sample, {}, &SampleMatrix::Entry::sample);
    });
  }

  void absorb(PeakCluster& other) {
    const auto middle = peaks.insert(peaks.end(), other.peaks.begin(), other.peaks.end());
    std::ranges::inplace_merge(peaks, middle, {}, &SampleMatrix::Entry::sample);
    mz += (other.mz - mz) * static_cast<double>(other.peaks.size()) / static_cast<double>(peaks.size());
    if (timed == 0) rt = other.rt;
    timed += other.timed;
    if (other.timed > 0) rt += (other.rt - rt) * static_cast<double>(other.timed) / static_cast<double>(timed);
    other.peaks.clear();
  }
};

/// The closest cluster that this one may join, with both differences in units of their tolerance; or else itself.
std::size_t nearestPartner(std::span<const PeakCluster> clusters, std::size_t self, double ppm, double rt_tolerance) {
  const PeakCluster& own = clusters[self];
  std::size_t best = self;
  double best_distance = INFINITY;
  const auto look_at = [&](std::size_t index) {
    const PeakCluster& other = clusters[index];
    const double in_mz = std::abs(other.mz - own.mz) / (other.mz + own.mz) * 2e6 / ppm;
    if (in_mz > 1 || in_mz * in_mz > best_distance) return false;
    const double apart = std::abs(other.rt - own.rt);
    const double in_time = apart > 0 ? apart / rt_tolerance : 0;  // 0 for a missing time
    const double distance = in_mz * in_mz + in_time * in_time;
    // Both sides of a tie must decide it alike. This rule also pairs off a whole run of equal peaks at once.
    const bool is_closer = std::pair(distance, index ^ self) < std::pair(best_distance, best ^ self);
    if (in_time <= 1 && is_closer && !own.sharesSampleWith(other)) {
      best = index;
      best_distance = distance;
    }
    return true;
  };
  for (std::size_t index = self + 1; index < clusters.size() && look_at(index);) ++index;
  for (std::size_t index = self; index > 0 && look_at(index - 1);) --index;
  return best;
}

/// Joins the clusters that are each other's nearest partner until there are none, and leaves them sorted.
void joinMutualPartners(std::vector<PeakCluster>& clusters, double ppm, double rt_tolerance) {
  std::vector<std::size_t> partners;
  do {
    std::ranges::stable_sort(clusters, {}, &PeakCluster::mz);
    partners.resize(clusters.size());
    for (std::size_t i = 0; i < clusters.size(); ++i) partners[i] = nearestPartner(clusters, i, ppm, rt_tolerance);
    for (std::size_t i = 0; i < clusters.size(); ++i) {
      if (partners[i] > i && partners[partners[i]] == i) clusters[i].absorb(clusters[partners[i]]);
    }
  } while (std::erase_if(clusters, [](const PeakCluster& cluster) { return cluster.peaks.empty(); }) > 0);
}

void requireOnePolarity(const PeakTable& peaks) {
  std::optional<std::size_t> first;
  for (std::size_t peak = 0; peak < peaks.polarity.size(); ++peak) {
    if (peaks.polarity[peak] == Polarity::Unknown) continue;
    if (!first) first = peak;
    if (peaks.polarity[peak] == peaks.polarity[*first]) continue;
    fail(Fault::Incompatible, "The sample '{}' is {} and '{}' is {}. Align each polarity on its own.",
         peaks.samples[peaks.sample[*first]], polarityName(peaks.polarity[*first]), peaks.samples[peaks.sample[peak]],
         polarityName(peaks.polarity[peak]));
  }
}

void summarizeAlignment(const PeakTable& peaks, const SampleMatrix& features, Report& report) {
  std::size_t in_all = 0, in_one = 0;
  for (std::size_t feature = 0; feature < features.variableCount(); ++feature) {
    if (features.variable(feature).size() == features.sampleCount()) ++in_all;
    if (features.variable(feature).size() == 1) ++in_one;
  }
  report.note("Aligned {} peaks of {} samples into {} features: {} in all samples, {} in only one.", peaks.size(),
              features.sampleCount(), features.variableCount(), in_all, in_one);
  if (features.sampleCount() > 1 && in_one == features.variableCount()) {
    report.warn("No two samples share a feature. Calibrate them with MassListCalibrator, or raise -ppm.");
  }
}

}  // namespace

Alignment alignPeaks(const PeakTable& peaks, const AlignmentOptions& options, Report& report) {
  requireMassLists(peaks);
  requireOnePolarity(peaks);
  const double rt_tolerance = options.rt_tolerance.value_or(INFINITY);
  const double ppm = options.ppm ? *options.ppm : estimateAlignmentPpm(peaks, rt_tolerance, report);

  std::vector<std::size_t> order(peaks.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t peak) { return peaks.mz[peak]; });

  // No cluster reaches across a gap of more than the tolerance, so the stretches between such gaps are independent.
  Alignment result{.intensities = SampleMatrix(peaks.samples.size())};
  std::vector<PeakCluster> stretch;
  for (std::size_t i = 0; i < order.size(); ++i) {
    const std::size_t peak = order[i];
    const double rt = peaks.rt.empty() ? NAN : peaks.rt[peak];
    stretch.push_back({peaks.mz[peak], rt, std::isnan(rt) ? 0U : 1U, {{peaks.sample[peak], peaks.intensity[peak]}}});
    if (i + 1 < order.size() && peaks.mz[order[i + 1]] * (1 - ppm / 1e6) <= peaks.mz[peak]) continue;
    joinMutualPartners(stretch, ppm, rt_tolerance);
    for (const PeakCluster& cluster : stretch) {
      result.mz.push_back(cluster.mz);
      if (!peaks.rt.empty()) result.rt.push_back(cluster.rt);
      result.intensities.addVariable(cluster.peaks);
    }
    stretch.clear();
  }
  summarizeAlignment(peaks, result.intensities, report);
  return result;
}

}  // namespace mixtura
