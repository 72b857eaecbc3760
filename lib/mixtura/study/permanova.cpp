#include <mixtura/study/permanova.h>

#include <algorithm>
#include <map>
#include <random>

namespace mixtura {
namespace {

/// Sums of squares that differ by a smaller share are equal: the same split adds its terms up in another order.
constexpr double kEqualSquares = 1e-10;

/// Axes with a smaller share of the largest eigenvalue are rounding errors. vegan has the same limit.
constexpr double kLeastEigenvalue = 1.5e-8;

double squaresAmong(const SymmetricMatrix& distances, std::span<const std::size_t> samples) {
  double sum = 0;
  for (std::size_t a = 0; a < samples.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) sum += distances(samples[a], samples[b]) * distances(samples[a], samples[b]);
  }
  return sum / static_cast<double>(samples.size());
}

/// With the samples dealt out in their order to groups of these sizes.
double squaresWithin(const SymmetricMatrix& distances, std::span<const std::size_t> samples,
                     const GroupMembers& groups) {
  double sum = 0;
  for (const auto& group : groups) {
    sum += squaresAmong(distances, samples.first(group.size()));
    samples = samples.subspan(group.size());
  }
  return sum;
}

using Coordinates = std::vector<double>;

double squaredDistance(const Coordinates& a, const Coordinates& b) {
  double sum = 0;
  for (std::size_t axis = 0; axis < a.size(); ++axis) sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
  return sum;
}

/// The point with the least sum of distances to the others, by Weiszfeld's iteration from their mean.
Coordinates spatialMedian(std::span<const Coordinates> points) {
  constexpr int kMostSteps = 2000;
  constexpr double kNoDistance = 1e-12;  // dissimilarities lie between 0 and 1
  Coordinates median(points.front().size());
  for (int step = 0; step < kMostSteps; ++step) {
    Coordinates next(median.size());
    double weights = 0;
    for (const Coordinates& point : points) {
      const double weight = step == 0 ? 1 : 1 / std::max(std::sqrt(squaredDistance(point, median)), kNoDistance);
      for (std::size_t axis = 0; axis < next.size(); ++axis) next[axis] += weight * point[axis];
      weights += weight;
    }
    for (double& coordinate : next) coordinate /= weights;
    std::swap(median, next);
    if (squaredDistance(median, next) < kNoDistance * kNoDistance) break;
  }
  return median;
}

std::vector<EigenPair> principalCoordinates(const SymmetricMatrix& distances) {
  SymmetricMatrix products(distances.size());
  for (std::size_t a = 0; a < distances.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) products(a, b) = -distances(a, b) * distances(a, b) / 2;
  }
  products.centre();
  return leadingEigenPairs(products, distances.size());
}

/// Bray-Curtis dissimilarities do not fit into real space. The squared distance along the axes with negative
/// eigenvalues is taken off that along the others.
std::vector<double> distancesToMedian(std::span<const EigenPair> axes, std::span<const std::size_t> samples) {
  std::vector<double> squares(samples.size());
  for (const double sign : {1.0, -1.0}) {
    std::vector<Coordinates> points(samples.size());
    for (const EigenPair& axis : axes) {
      if (sign * axis.value <= kLeastEigenvalue * axes.front().value) continue;
      for (std::size_t i = 0; i < samples.size(); ++i) {
        points[i].push_back(axis.vector[samples[i]] * std::sqrt(sign * axis.value));
      }
    }
    const Coordinates median = spatialMedian(points);
    for (std::size_t i = 0; i < samples.size(); ++i) squares[i] += sign * squaredDistance(points[i], median);
  }
  for (double& square : squares) square = std::sqrt(std::max(square, 0.0));
  return squares;
}

}  // namespace

TestResult permanova(const SymmetricMatrix& distances, const GroupMembers& groups, int permutations, int seed) {
  std::vector<std::size_t> samples;
  for (const auto& group : groups) samples.insert(samples.end(), group.begin(), group.end());
  if (groups.size() < 2 || samples.size() <= groups.size()) return {};
  const double total = squaresAmong(distances, samples);
  const double within = squaresWithin(distances, samples, groups);
  if (!(total > kEqualSquares * kEqualSquares)) return {};

  // The standard fixes the generator's numbers, but not what std::shuffle makes of them.
  std::mt19937_64 random(seed);
  double as_far_apart = 0;
  for (int permutation = 0; permutation < permutations; ++permutation) {
    for (std::size_t i = samples.size(); i > 1; --i) std::swap(samples[i - 1], samples[random() % i]);
    if (squaresWithin(distances, samples, groups) <= within + kEqualSquares * total) ++as_far_apart;
  }
  const auto freedom_between = static_cast<double>(groups.size() - 1);
  const auto freedom_within = static_cast<double>(samples.size() - groups.size());
  return {.statistic = (total - within) / freedom_between / (within / freedom_within),
          .p_value = (1 + as_far_apart) / (1 + permutations),
          .effect = 1 - within / total,
          .r2 = 1 - within / total,
          .samples = samples.size()};
}

double leastPermutationP(const GroupMembers& groups) {
  double p = 1;
  double dealt = 0;
  std::map<std::size_t, double> groups_of_size;
  for (const auto& group : groups) {
    for (std::size_t i = 1; i <= group.size(); ++i) p *= static_cast<double>(i) / ++dealt;
    p *= ++groups_of_size[group.size()];  // groups of one size may change places
  }
  return p;
}

TestResult dispersionTest(const SymmetricMatrix& distances, const GroupMembers& groups) {
  const std::vector<EigenPair> axes = principalCoordinates(distances);
  GroupedValues spreads;
  for (const auto& group : groups) {
    if (group.size() >= 3) spreads.push_back(distancesToMedian(axes, group));
  }
  TestResult result = meanTest(spreads);
  if (spreads.size() == 2) result.statistic *= result.statistic;
  result.effect = result.r2;
  return result;
}

}  // namespace mixtura
