#include <mixtura/calibration/error_curve.h>
#include <mixtura/numeric/loess.h>
#include <mixtura/numeric/polynomial.h>
#include <mixtura/numeric/robust.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>

namespace mixtura {
namespace {

using Curve = std::function<double(double)>;

struct Model {
  std::string_view name;
  std::size_t min_errors;
  int degree;                    ///< −1 for no correction
  double span;                   ///< above 0 for loess
  bool rises_at_low_mz = false;  ///< a polynomial in 1/(m/z)²
};

constexpr Model kModels[] = {{"none", 0, -1, 0},          {"constant", 2, 0, 0},  {"linear", 4, 1, 0},
                             {"orbitrap", 7, 1, 0, true}, {"quadratic", 7, 2, 0}, {"cubic", 16, 3, 0},
                             {"loess", 60, 1, 0.35},      {"loess", 200, 1, 0.15}};

constexpr std::size_t kFolds = 8;
constexpr int kReweighings = 3;
constexpr double kOutlierLimit = 4.685;  // standard deviations: 95% efficient for normal errors
constexpr double kLeastScatterPpm = 0.01;

/// Outliers keep this weight, so that every neighbourhood of loess has some.
constexpr double kOutlierWeight = 1e-6;

/// A model must lower the held-out error by this share, and by a standard error, to displace a simpler one.
constexpr double kLeastGain = 0.02;

Curve fit(const Model& model, const std::vector<Observation>& observations) {
  if (model.degree < 0 || observations.empty()) return [](double) { return 0.0; };
  if (model.rises_at_low_mz) {
    std::vector<Observation> transformed = observations;
    for (Observation& one : transformed) one.x = 1 / (one.x * one.x);
    // Far below the calibrants the rise would be a guess.
    const double lightest = std::ranges::min(observations, {}, &Observation::x).x / std::numbers::sqrt2;
    return
        [line = Polynomial(transformed, 1), lightest](double mz) { return line(std::pow(std::max(mz, lightest), -2)); };
  }
  Curve inside = model.span > 0 ? Curve(Loess(observations, model.span)) : Polynomial(observations, model.degree);
  if (model.span == 0 && model.degree <= 1) return inside;
  const auto [least, most] = std::ranges::minmax(observations, {}, &Observation::x);
  // The slope of the nearer half, because an Orbitrap's steep rise at low m/z says nothing of the other end.
  const auto trendOf = [&, middle = std::midpoint(least.x, most.x)](bool is_upper) {
    std::vector<Observation> half;
    std::ranges::copy_if(observations, std::back_inserter(half),
                         [&](const Observation& one) { return (one.x > middle) == is_upper; });
    return Polynomial(half.size() < kFolds ? observations : half, 1);
  };
  return [inside = std::move(inside), lower = trendOf(false), upper = trendOf(true), low = least.x,
          high = most.x](double mz) {
    const double edge = std::clamp(mz, low, high);
    const Polynomial& trend = mz < low ? lower : upper;
    return inside(edge) + trend(mz) - trend(edge);
  };
}

/// The errors in order of intensity, in classes that are large enough to have a scatter of their own.
std::vector<std::vector<std::size_t>> intensityClasses(std::span<const MeasuredError> errors) {
  constexpr std::size_t kMinClassSize = 40;
  constexpr std::size_t kMaxClasses = 10;
  std::vector<std::size_t> order(errors.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return errors[i].intensity; });
  std::vector<std::vector<std::size_t>> classes(std::clamp<std::size_t>(errors.size() / kMinClassSize, 1, kMaxClasses));
  for (std::size_t rank = 0; rank < order.size(); ++rank) {
    classes[rank * classes.size() / order.size()].push_back(order[rank]);
  }
  return classes;
}

std::vector<std::size_t> assignFolds(std::span<const MeasuredError> errors) {
  std::map<std::uint32_t, std::size_t> fold_of_group;
  std::vector<std::size_t> folds;
  for (const MeasuredError& error : errors) {
    folds.push_back(fold_of_group.try_emplace(error.group, fold_of_group.size() % kFolds).first->second);
  }
  return folds;
}

struct Trial {
  ErrorCurve curve;
  std::vector<Observation> observations;  ///< with their robust weights
  std::vector<double> scatter;            ///< of each error's intensity class
};

void reweigh(const std::vector<std::size_t>& members, Trial& trial) {
  std::vector<double> residuals;
  residuals.reserve(members.size());
  for (const std::size_t i : members) {
    residuals.push_back(trial.observations[i].y - trial.curve.ppm(trial.observations[i].x));
  }
  const double scatter = std::max(robustScale(residuals), kLeastScatterPpm);
  auto residual = residuals.begin();
  for (const std::size_t i : members) {
    const double trust = bisquare(*residual++, kOutlierLimit * scatter);
    trial.observations[i].weight = std::max(trust, kOutlierWeight) / (scatter * scatter);
    trial.scatter[i] = scatter;
    trial.curve.is_inlier[i] = trust > 0;
  }
}

Trial fitRobustly(const Model& model, std::span<const MeasuredError> errors) {
  Trial trial{.curve = {.model = model.name, .is_inlier = std::vector<bool>(errors.size())},
              .scatter = std::vector<double>(errors.size())};
  for (const MeasuredError& error : errors) trial.observations.push_back({error.mz, error.ppm});
  trial.curve.ppm = fit(model, trial.observations);
  const std::vector<std::vector<std::size_t>> classes = intensityClasses(errors);
  for (int round = 0; round < kReweighings; ++round) {
    for (const std::vector<std::size_t>& members : classes) reweigh(members, trial);
    trial.curve.ppm = fit(model, trial.observations);
  }
  return trial;
}

Trial validate(const Model& model, std::span<const MeasuredError> errors, const std::vector<std::size_t>& folds) {
  Trial trial = fitRobustly(model, errors);
  trial.curve.held_out_ppm.resize(errors.size());
  for (std::size_t fold = 0; fold < kFolds; ++fold) {
    std::vector<Observation> training;
    for (std::size_t i = 0; i < errors.size(); ++i) {
      if (folds[i] != fold) training.push_back(trial.observations[i]);
    }
    const Curve trained = fit(model, training);
    for (std::size_t i = 0; i < errors.size(); ++i) {
      if (folds[i] == fold) trial.curve.held_out_ppm[i] = errors[i].ppm - trained(errors[i].mz);
    }
  }
  trial.curve.scatter_ppm = robustScale(trial.curve.held_out_ppm);
  return trial;
}

/// Compares the sizes of the held-out residuals pair by pair, in units of their scatter.
bool isClearlyBetter(const Trial& trial, const Trial& simpler) {
  const auto count = static_cast<double>(trial.scatter.size());
  double loss = 0, gain = 0, squared_gain = 0;
  for (std::size_t i = 0; i < trial.scatter.size(); ++i) {
    const double simpler_loss = std::abs(simpler.curve.held_out_ppm[i]) / trial.scatter[i];
    const double difference = simpler_loss - std::abs(trial.curve.held_out_ppm[i]) / trial.scatter[i];
    loss += simpler_loss / count;
    gain += difference / count;
    squared_gain += difference * difference / count;
  }
  const double standard_error = std::sqrt(std::max(squared_gain - gain * gain, 0.0) / count);
  return gain > std::max(standard_error, kLeastGain * loss);
}

}  // namespace

ErrorCurve fitErrorCurve(std::span<const MeasuredError> errors) {
  const std::vector<std::size_t> folds = assignFolds(errors);
  Trial chosen = validate(kModels[0], errors, folds);
  for (const Model& model : std::span(kModels).subspan(1)) {
    if (errors.size() < model.min_errors) break;
    Trial trial = validate(model, errors, folds);
    if (isClearlyBetter(trial, chosen)) chosen = std::move(trial);
  }
  return chosen.curve;
}

}  // namespace mixtura
