#include <mixtura/formula/composition_prior.h>
#include <mixtura/formula/error_model.h>
#include <mixtura/numeric/robust.h>

#include <algorithm>
#include <numbers>

namespace mixtura {
namespace {

constexpr double kSurveyPpm = 10;
constexpr std::size_t kSurveyPeaks = 300;
constexpr double kSurveyMz = 500;  ///< above it, any offset finds plausible formulas
constexpr double kSurveyEvidence = 8;
constexpr std::size_t kLeastErrors = 20;
constexpr double kLeastScale = 0.02;

struct WeightedError {
  double ppm;
  double odds;  ///< for the formula and against an unrelated peak, if the error's density were 1 for each ppm
};

std::vector<std::size_t> surveyPositions(const Spectrum& spectrum, const Matcher& matcher) {
  std::vector<std::size_t> positions;
  for (std::size_t position = 0; position < spectrum.size(); ++position) {
    if (spectrum.mz[position] > kSurveyMz && positions.size() >= 2 * kSurveyPeaks) break;
    if (matcher.covers(spectrum.mz[position])) positions.push_back(position);
  }
  std::ranges::stable_sort(positions, std::greater(), [&](std::size_t at) { return spectrum.intensity[at]; });
  positions.resize(std::min(positions.size(), kSurveyPeaks));
  return positions;
}

std::vector<std::vector<WeightedError>> surveyMatches(const Spectrum& spectrum, const Matcher& matcher) {
  constexpr double kLeastOdds = 0.003;
  const CompositionPrior prior(matcher, matcher.ions().size(), true);
  std::vector<std::vector<WeightedError>> peaks;
  std::vector<Candidate> found;
  for (const std::size_t position : surveyPositions(spectrum, matcher)) {
    matcher.match(spectrum.mz[position], found);
    peaks.emplace_back();
    for (const Candidate& candidate : found) {
      const double odds = prior.probability(candidate) * kOccupiedWidth / (spectrum.mz[position] * 1e-6);
      if (odds > kLeastOdds) peaks.back().push_back({mzError(candidate, matcher.ions()[candidate.ion]), odds});
    }
  }
  return peaks;
}

/// The log likelihood ratio of normal errors against uniform ones, for offsets from −10 ppm in steps of scale / 2.
std::vector<double> evidenceByOffset(const std::vector<std::vector<WeightedError>>& peaks, double scale) {
  constexpr int kReach = 8;
  const double step = scale / 2;
  const auto offsets = static_cast<int>(2 * kSurveyPpm / step) + 1;
  const double peak_density = std::numbers::inv_sqrtpi / std::numbers::sqrt2 / scale;
  std::vector<double> evidence(offsets);
  std::vector<double> odds;
  for (const std::vector<WeightedError>& matches : peaks) {
    odds.assign(offsets, 1);
    double uniform = 1;
    for (const WeightedError& match : matches) {
      uniform += match.odds / (2 * kSurveyPpm);
      const double at = (match.ppm + kSurveyPpm) / step;
      const auto centre = static_cast<int>(at);
      for (int i = std::max(0, centre - kReach); i <= std::min(offsets - 1, centre + kReach); ++i) {
        odds[i] += match.odds * peak_density * std::exp(-(i - at) * (i - at) / 8);
      }
    }
    for (int i = 0; i < offsets; ++i) evidence[i] += std::log(odds[i] / uniform);
  }
  return evidence;
}

/// A broken line through the medians of groups of points, level beyond its ends.
class MedianCurve {
 public:
  explicit MedianCurve(std::vector<std::pair<double, double>> points) {
    constexpr std::size_t kPointsInGroup = 80;
    constexpr std::size_t kMostGroups = 12;
    std::ranges::sort(points);
    const std::size_t groups = std::clamp<std::size_t>(points.size() / kPointsInGroup, 1, kMostGroups);
    for (std::size_t group = 0; group < groups; ++group) {
      const std::size_t begin = group * points.size() / groups;
      const std::size_t end = (group + 1) * points.size() / groups;
      std::vector<double> values;
      for (std::size_t i = begin; i < end; ++i) values.push_back(points[i].second);
      x_.push_back(points[(begin + end) / 2].first);
      y_.push_back(quantile(std::move(values), 0.5));
    }
  }

  double operator()(double x) const {
    if (x <= x_.front()) return y_.front();
    if (x >= x_.back()) return y_.back();
    const std::size_t after = std::ranges::upper_bound(x_, x) - x_.begin();
    return std::lerp(y_[after - 1], y_[after], (x - x_[after - 1]) / (x_[after] - x_[after - 1]));
  }

 private:
  std::vector<double> x_;
  std::vector<double> y_;
};

}  // namespace

std::optional<ErrorSpread> surveyErrors(const Spectrum& spectrum, const FormulaLibrary& library,
                                        const std::vector<Ion>& ions) {
  const auto peaks = surveyMatches(spectrum, Matcher(library, ions, kSurveyPpm));
  std::optional<ErrorSpread> best;
  double best_evidence = kSurveyEvidence;
  for (const double scale : {0.1, 0.2, 0.35, 0.6, 1.0, 1.6, 2.5}) {
    const std::vector<double> evidence = evidenceByOffset(peaks, scale);
    for (std::size_t i = 0; i < evidence.size(); ++i) {
      const double offset = i * scale / 2 - kSurveyPpm;
      const double with_prior = evidence[i] - 2 * std::log1p(std::abs(offset));
      if (with_prior <= best_evidence) continue;
      best_evidence = with_prior;
      best = {offset, scale};
    }
  }
  return best;
}

std::optional<std::vector<ErrorSpread>> fitErrors(const Spectrum& spectrum, std::span<const ObservedError> errors) {
  if (errors.size() < kLeastErrors) return std::nullopt;
  const auto curve = [&](const std::vector<double>& column, const auto& value) {
    std::vector<std::pair<double, double>> points;
    for (const ObservedError& error : errors) points.emplace_back(column[error.position], value(error));
    return MedianCurve(std::move(points));
  };
  const MedianCurve offset = curve(spectrum.mz, [](const ObservedError& error) { return error.ppm; });
  const auto deviation = [&](const ObservedError& error) {
    return std::max(1e-6, std::abs(error.ppm - offset(spectrum.mz[error.position])));
  };
  const MedianCurve by_intensity = curve(spectrum.intensity, deviation);
  const MedianCurve by_mz = curve(spectrum.mz, [&](const ObservedError& error) {
    return deviation(error) / by_intensity(spectrum.intensity[error.position]);
  });

  std::vector<ErrorSpread> spreads(spectrum.size());
  for (std::size_t i = 0; i < spreads.size(); ++i) {
    const double scale = by_intensity(spectrum.intensity[i]) * by_mz(spectrum.mz[i]) / kMedianDeviation;
    spreads[i] = {offset(spectrum.mz[i]), std::max(scale, kLeastScale)};
  }
  return spreads;
}

}  // namespace mixtura
