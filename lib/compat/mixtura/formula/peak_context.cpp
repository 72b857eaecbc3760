#include <mixtura/formula/peak_context.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace mixtura {
namespace {

/// Lists do not state their threshold, but their weakest peaks show it.
std::vector<double> noiseLevels(const Spectrum& spectrum) {
  constexpr std::size_t kBlock = 100;
  constexpr std::size_t kWeakestShare = 50;
  std::vector<double> noise(spectrum.size());
  for (std::size_t begin = 0; begin < spectrum.size(); begin += kBlock) {
    const double* const intensity = spectrum.intensity.data();
    std::vector<double> near(intensity + begin - std::min(begin, kBlock),
                             intensity + std::min(spectrum.size(), begin + 2 * kBlock));
    std::erase_if(near, [](double value) { return !(value > 0); });
    std::ranges::sort(near);
    const double level = near.empty() ? std::numeric_limits<double>::max() : near[near.size() / kWeakestShare];
    std::fill_n(&noise[begin], std::min(kBlock, spectrum.size() - begin), level);
  }
  return noise;
}

std::vector<double> densities(const Spectrum& spectrum) {
  constexpr double kReach = 14;
  std::vector<double> density;
  density.reserve(spectrum.size());
  std::size_t begin = 0;
  std::size_t end = 0;
  for (const double mz : spectrum.mz) {
    while (spectrum.mz[begin] < mz - kReach) ++begin;
    while (end < spectrum.size() && spectrum.mz[end] <= mz + kReach) ++end;
    density.push_back((end - begin) / (2 * kReach));
  }
  return density;
}

std::vector<int> strengths(const Spectrum& spectrum) {
  std::vector<double> sorted = spectrum.intensity;
  std::ranges::sort(sorted);
  std::vector<int> strength;
  strength.reserve(sorted.size());
  for (const double intensity : spectrum.intensity) {
    const std::size_t weaker = std::ranges::lower_bound(sorted, intensity) - sorted.begin();
    strength.push_back(static_cast<int>(weaker * PeakContext::kStrengths / sorted.size()));
  }
  return strength;
}

/// Counted over pairs that are far apart in m/z, and so unrelated.
double chanceToCoelute(const Spectrum& spectrum, double rt_tolerance) {
  const std::size_t half = spectrum.size() / 2;
  std::size_t together = 0;
  for (std::size_t i = 0; i < half; ++i) together += spectrum.coelute(i, i + half, rt_tolerance) ? 1 : 0;
  return (together + 1.0) / (half + 1.0);
}

double logExcess(const PeakContext& context, std::size_t position) {
  return std::log(std::max(1.0, context.spectrum.intensity[position] / context.noise[position]));
}

}  // namespace

PeakContext::PeakContext(const Spectrum& peaks, double rt_tolerance_seconds, ErrorSpread first_estimate)
    : spectrum(peaks),
      rt_tolerance(rt_tolerance_seconds),
      errors(peaks.size(), first_estimate),
      noise(noiseLevels(peaks)),
      density(densities(peaks)),
      strength(strengths(peaks)),
      chance_to_coelute(chanceToCoelute(peaks, rt_tolerance_seconds)) {
  double sum = 1;
  for (std::size_t position = 0; position < peaks.size(); ++position) sum += logExcess(*this, position);
  mean_log_excess = std::max(0.3, sum / (peaks.size() + 1));
}

double PeakContext::intensityDensity(std::size_t position) const {
  constexpr double kLeastDensity = 0.02;
  return std::max(kLeastDensity, std::exp(-logExcess(*this, position) / mean_log_excess) / mean_log_excess);
}

}  // namespace mixtura
