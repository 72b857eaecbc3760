// Stress is lowered by majorisation (SMACOF), in turn with a monotone regression of distance on dissimilarity.
#include <mixtura/base/parallel.h>
#include <mixtura/numeric/nmds.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <random>
#include <span>

namespace mixtura {
namespace {

using Points = std::vector<std::array<double, 2>>;

constexpr int kMaxIterations = 1000;
constexpr double kLeastGain = 1e-5;     // of the stress, in one iteration
constexpr double kPerfectFit = 1e-5;    // going on would only press clusters into points
constexpr double kClearlyLower = 1e-4;  // what a random start must gain to be preferred

struct Pair {
  std::uint32_t a, b;
  double dissimilarity;
  double distance = 0;
  double disparity = 0;  ///< the monotone fit to the distance
};

std::vector<Pair> ascendingPairs(const SymmetricMatrix& dissimilarities) {
  std::vector<Pair> pairs;
  for (std::uint32_t a = 0; a < dissimilarities.size(); ++a) {
    for (std::uint32_t b = 0; b < a; ++b) pairs.push_back({a, b, dissimilarities(a, b)});
  }
  std::ranges::stable_sort(pairs, {}, &Pair::dissimilarity);
  return pairs;
}

/// Also orders the pairs of equal dissimilarity by their distance, which frees them from each other.
void measureDistances(const Points& points, std::vector<Pair>& pairs) {
  for (Pair& pair : pairs) {
    const double x = points[pair.a][0] - points[pair.b][0];
    const double y = points[pair.a][1] - points[pair.b][1];
    pair.distance = std::sqrt(x * x + y * y);
  }
  for (auto first = pairs.begin(); first != pairs.end();) {
    const auto last =
        std::find_if(first, pairs.end(), [&](const Pair& pair) { return pair.dissimilarity != first->dissimilarity; });
    if (last - first > 1) std::ranges::stable_sort(first, last, {}, &Pair::distance);
    first = last;
  }
}

/// Pools adjacent violators.
void fitDisparities(std::vector<Pair>& pairs) {
  struct Pool {
    double sum, size;
  };
  std::vector<Pool> pools;
  for (const Pair& pair : pairs) {
    Pool pool{pair.distance, 1};
    for (; !pools.empty() && pools.back().sum * pool.size > pool.sum * pools.back().size; pools.pop_back()) {
      pool = {pool.sum + pools.back().sum, pool.size + pools.back().size};
    }
    pools.push_back(pool);
  }
  auto pair = pairs.begin();
  for (const Pool& pool : pools) {
    const auto end = pair + static_cast<std::ptrdiff_t>(pool.size);
    for (; pair != end; ++pair) pair->disparity = pool.sum / pool.size;
  }
}

double sumOfSquares(std::span<const Pair> pairs, double Pair::* member) {
  double sum = 0;
  for (const Pair& pair : pairs) sum += pair.*member * pair.*member;
  return sum;
}

double stressOf(std::span<const Pair> pairs) {
  double misfit = 0;
  for (const Pair& pair : pairs) misfit += (pair.distance - pair.disparity) * (pair.distance - pair.disparity);
  return std::sqrt(misfit / sumOfSquares(pairs, &Pair::distance));
}

/// Moves the points towards their disparities, which are scaled to a fixed size so that the map cannot shrink away.
Points guttmanTransform(const Points& points, std::span<const Pair> pairs) {
  const double scale = 1 / std::sqrt(sumOfSquares(pairs, &Pair::disparity)) / static_cast<double>(points.size());
  Points moved(points.size());
  for (const Pair& pair : pairs) {
    if (pair.distance == 0) continue;
    const double weight = scale * pair.disparity / pair.distance;
    for (const int axis : {0, 1}) {
      const double push = weight * (points[pair.a][axis] - points[pair.b][axis]);
      moved[pair.a][axis] += push;
      moved[pair.b][axis] -= push;
    }
  }
  return moved;
}

NmdsMap descend(Points points, std::vector<Pair> pairs) {
  double previous = INFINITY;
  for (int iteration = 0;; ++iteration) {
    measureDistances(points, pairs);
    fitDisparities(pairs);
    const double stress = stressOf(pairs);
    if (stress < kPerfectFit || previous - stress < kLeastGain * stress || iteration == kMaxIterations) {
      return {std::move(points), stress};
    }
    points = guttmanTransform(points, pairs);
    previous = stress;
  }
}

/// Torgerson's scaling. Given the distances of a map, it returns that map centred and on its principal axes.
Points classicalScaling(std::size_t size, std::span<const Pair> pairs, double Pair::* length) {
  SymmetricMatrix products(size);
  for (const Pair& pair : pairs) products(pair.a, pair.b) = -0.5 * pair.*length * pair.*length;
  products.centre();
  const std::vector<EigenPair> axes = leadingEigenPairs(products, 2);
  Points points(size);
  for (std::size_t axis = 0; axis < axes.size(); ++axis) {
    const double extent = std::sqrt(std::max(0.0, axes[axis].value));
    for (std::size_t point = 0; point < size; ++point) points[point][axis] = extent * axes[axis].vector[point];
  }
  return points;
}

Points randomPoints(std::size_t size, std::size_t seed) {
  std::mt19937 random(seed);  // the standard fixes its numbers, but not those of the distributions
  Points points(size);
  for (auto& point : points) {
    for (double& coordinate : point) coordinate = static_cast<double>(random()) / std::mt19937::max();
  }
  return points;
}

/// Local minima trouble small maps most, and those are cheap.
std::size_t startCount(std::size_t samples) {
  return std::clamp<std::size_t>(2000 / samples, 4, 100);
}

}  // namespace

NmdsMap nmds(const SymmetricMatrix& dissimilarities) {
  const std::size_t size = dissimilarities.size();
  std::vector<Pair> pairs = ascendingPairs(dissimilarities);
  if (pairs.empty() || pairs.back().dissimilarity == 0) return {Points(size), 0};

  const Points classical = classicalScaling(size, pairs, &Pair::dissimilarity);
  std::vector<NmdsMap> maps(startCount(size));
  parallelFor(maps.size(), [&](std::size_t start) {
    maps[start] = descend(start == 0 ? classical : randomPoints(size, start), pairs);
  });
  const NmdsMap& lowest = *std::ranges::min_element(maps, {}, &NmdsMap::stress);
  const NmdsMap& best = lowest.stress < maps[0].stress - kClearlyLower ? lowest : maps[0];

  measureDistances(best.points, pairs);
  const double scale = std::sqrt(sumOfSquares(pairs, &Pair::dissimilarity) / sumOfSquares(pairs, &Pair::distance));
  for (Pair& pair : pairs) pair.distance *= scale;
  return {classicalScaling(size, pairs, &Pair::distance), best.stress};
}

std::string doubtAbout(const NmdsMap& map) {
  constexpr double kCollapsedStress = 0.001;  // below it, vegan's metaMDS warns too
  constexpr double kPoorStress = 0.2;         // the customary limit
  if (map.points.empty()) return "";
  if (map.stress < kCollapsedStress) {
    return "stress is nearly zero: the samples are few, or fall into distant groups (such as a blank), so distances "
           "within a group mean little";
  }
  return map.stress > kPoorStress ? "stress is above 0.2: the map shows the distances poorly" : "";
}

}  // namespace mixtura
