#include <mixtura/study/hypothesis_tests.h>

#include <algorithm>
#include <array>
#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/fisher_f.hpp>
#include <numbers>
#include <numeric>

namespace mixtura {
namespace {

// R's limits for exact p values.
constexpr std::size_t kMostForExactRankSum = 49;
constexpr std::size_t kMostForExactSpearman = 9;

constexpr std::size_t kLeastPairsToCorrelate = 4;

/// Values that differ by less than this share of their size differ by rounding alone.
constexpr double kRoundingNoise = 1e-12;

double chiSquaredTail(double statistic, double freedom) {
  return cdf(complement(boost::math::chi_squared(freedom), std::max(statistic, 0.0)));
}

/// Also the two-sided p value of t, whose square is F with one degree of freedom.
double fisherTail(double statistic, double freedom_between, double freedom_within) {
  return cdf(complement(boost::math::fisher_f(freedom_between, freedom_within), statistic));
}

struct Ranking {
  std::vector<double> ranks;  ///< from 1; equal values share their mean rank
  bool has_ties = false;
  double sum_of_squares = 0;  ///< about the mean rank

  explicit Ranking(std::span<const double> values) : ranks(values.size()) {
    std::vector<std::size_t> order(values.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t i) { return values[i]; });
    for (std::size_t first = 0, last = 0; first < order.size(); first = last) {
      while (last < order.size() && values[order[last]] == values[order[first]]) ++last;
      for (std::size_t i = first; i < last; ++i) ranks[order[i]] = static_cast<double>(first + last + 1) / 2;
      has_ties = has_ties || last - first > 1;
    }
    for (const double rank : ranks) sum_of_squares += (rank - mean()) * (rank - mean());
  }

  [[nodiscard]] double mean() const { return static_cast<double>(ranks.size() + 1) / 2; }
};

/// P(U ≤ u) for groups of m and n. The orders with each U are counted by the coefficients of the Gaussian binomial
/// Π (1 − q^(n + i)) / (1 − q^i), for i from 1 to m.
double rankSumLowerTail(std::size_t u, std::size_t m, std::size_t n) {
  std::vector<long double> orders(u + 1);
  orders[0] = 1;
  long double all_orders = 1;
  for (std::size_t i = 1; i <= m; ++i) {
    for (std::size_t k = u; k >= n + i; --k) orders[k] -= orders[k - n - i];
    for (std::size_t k = i; k <= u; ++k) orders[k] += orders[k - i];
    all_orders = all_orders * static_cast<long double>(n + i) / static_cast<long double>(i);
  }
  return static_cast<double>(std::accumulate(orders.begin(), orders.end(), 0.0L) / all_orders);
}

/// The ranking holds the `first` values of one group, and then the `second` of the other.
TestResult rankSumTest(const Ranking& ranking, std::size_t first, std::size_t second) {
  const auto pairs = static_cast<double>(first * second);
  const auto size = static_cast<double>(first + second);
  const double u =
      std::accumulate(ranking.ranks.end() - static_cast<std::ptrdiff_t>(second), ranking.ranks.end(), 0.0) -
      static_cast<double>(second * (second + 1)) / 2;
  TestResult result{.statistic = u, .effect = 2 * u / pairs - 1};
  if (!ranking.has_ties && std::max(first, second) <= kMostForExactRankSum) {
    const auto nearer_end = static_cast<std::size_t>(std::min(u, pairs - u));
    result.p_value = std::min(1.0, 2 * rankSumLowerTail(nearer_end, first, second));
  } else {
    const double deviation = std::sqrt(pairs * ranking.sum_of_squares / (size * (size - 1)));
    result.p_value = std::erfc(std::max(0.0, std::abs(u - pairs / 2) - 0.5) / deviation / std::numbers::sqrt2);
  }
  return result;
}

/// For each sum of squared differences of ranks, the share of the orders of `size` things that have at most that.
std::vector<double> spearmanLowerTails(std::size_t size) {
  std::vector<int> order(size);
  std::iota(order.begin(), order.end(), 0);
  std::vector<double> tails((size * size * size - size) / 3 + 1);
  do {
    int squares = 0;
    for (int i = 0; i < std::ssize(order); ++i) squares += (order[i] - i) * (order[i] - i);
    ++tails[squares];
  } while (std::ranges::next_permutation(order).found);
  std::partial_sum(tails.begin(), tails.end(), tails.begin());
  for (double& tail : tails) tail /= tails.back();
  return tails;
}

double exactSpearmanP(double rho, std::size_t size) {
  static const auto tails_by_size = [] {
    std::array<std::vector<double>, kMostForExactSpearman + 1> all;
    for (std::size_t n = kLeastPairsToCorrelate; n < all.size(); ++n) all[n] = spearmanLowerTails(n);
    return all;
  }();
  const std::vector<double>& tails = tails_by_size[size];
  return std::min(1.0, 2 * tails[std::lround((1 - std::abs(rho)) * static_cast<double>(tails.size() - 1) / 2)]);
}

}  // namespace

double meanOf(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double squaresAboutMean(std::span<const double> values) {
  const double mean = meanOf(values);
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  return squares;
}

TestResult presenceTest(const GroupedValues& groups) {
  std::vector<double> shares;
  double found = 0;
  std::size_t size = 0;
  for (const std::vector<double>& group : groups) {
    const auto count = static_cast<double>(std::ranges::count_if(group, [](double value) { return value > 0; }));
    shares.push_back(count / static_cast<double>(group.size()));
    found += count;
    size += group.size();
  }
  const double overall = found / static_cast<double>(size);
  if (groups.size() < 2 || !(overall > 0 && overall < 1)) return {};
  const auto term = [](double share, double expected) { return share > 0 ? share * std::log(share / expected) : 0; };
  double g = 0;
  for (std::size_t i = 0; i < groups.size(); ++i) {
    g += 2 * static_cast<double>(groups[i].size()) * (term(shares[i], overall) + term(1 - shares[i], 1 - overall));
  }
  return {.statistic = g,
          .p_value = chiSquaredTail(g, static_cast<double>(groups.size() - 1)),
          .effect = groups.size() == 2 ? shares[1] - shares[0] : std::ranges::max(shares) - std::ranges::min(shares),
          .samples = size};
}

TestResult rankTest(const GroupedValues& groups) {
  std::vector<double> values;
  for (const std::vector<double>& group : groups) {
    if (group.empty()) return {};
    values.insert(values.end(), group.begin(), group.end());
  }
  const Ranking ranking(values);
  if (groups.size() < 2 || ranking.sum_of_squares == 0) return {};
  double between = 0;
  std::span<const double> rest = ranking.ranks;
  for (const std::vector<double>& group : groups) {
    between += static_cast<double>(group.size()) * std::pow(meanOf(rest.first(group.size())) - ranking.mean(), 2);
    rest = rest.subspan(group.size());
  }
  const double r2 = between / ranking.sum_of_squares;
  const double h = r2 * static_cast<double>(values.size() - 1);
  TestResult result = groups.size() == 2 ? rankSumTest(ranking, groups[0].size(), groups[1].size())
                                         : TestResult{h, chiSquaredTail(h, static_cast<double>(groups.size() - 1)), r2};
  result.r2 = r2;
  result.samples = values.size();
  return result;
}

TestResult meanTest(const GroupedValues& groups) {
  std::vector<double> values;
  double within = 0;
  double used = 0;
  for (const std::vector<double>& group : groups) {
    if (group.size() < 2) continue;
    values.insert(values.end(), group.begin(), group.end());
    within += squaresAboutMean(group);
    ++used;
  }
  if (used < 2 || std::sqrt(within) <= kRoundingNoise * std::abs(meanOf(values))) return {};
  const double between = std::max(0.0, squaresAboutMean(values) - within);
  const double freedom = static_cast<double>(values.size()) - used;
  const double f = between / (used - 1) / (within / freedom);
  const double r2 = between / (between + within);
  TestResult result{
      .statistic = f, .p_value = fisherTail(f, used - 1, freedom), .effect = r2, .r2 = r2, .samples = values.size()};
  if (groups.size() == 2) {
    const double difference = meanOf(groups[1]) - meanOf(groups[0]);
    result.statistic = std::copysign(std::sqrt(f), difference);
    result.effect = difference / std::sqrt(within / freedom) * (1 - 3 / (4 * freedom - 1));
  }
  return result;
}

TestResult rankCorrelation(std::span<const double> x, std::span<const double> y) {
  std::vector<double> known_x, known_y;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (std::isnan(x[i]) || std::isnan(y[i])) continue;
    known_x.push_back(x[i]);
    known_y.push_back(y[i]);
  }
  const std::size_t size = known_x.size();
  const Ranking a(known_x), b(known_y);
  if (size < kLeastPairsToCorrelate || a.sum_of_squares == 0 || b.sum_of_squares == 0) return {};
  double products = 0;
  for (std::size_t i = 0; i < size; ++i) products += (a.ranks[i] - a.mean()) * (b.ranks[i] - b.mean());
  const double rho = products / std::sqrt(a.sum_of_squares * b.sum_of_squares);
  TestResult result{.statistic = rho, .effect = rho, .r2 = rho * rho, .samples = size};
  if (size <= kMostForExactSpearman && !a.has_ties && !b.has_ties) {
    result.p_value = exactSpearmanP(rho, size);
  } else {
    // The approximation goes to 0 with a perfect order, which chance still gives twice in n! times.
    const auto freedom = static_cast<double>(size - 2);
    const double approximate = result.r2 < 1 ? fisherTail(freedom * result.r2 / (1 - result.r2), 1, freedom) : 0;
    result.p_value = std::max(approximate, 2 / std::tgamma(static_cast<double>(size + 1)));
  }
  return result;
}

void adjustForMany(std::vector<TestResult*> family) {
  std::erase_if(family, [](const TestResult* test) { return std::isnan(test->p_value); });
  std::ranges::sort(family, {}, &TestResult::p_value);
  double q = 1;
  for (std::size_t rank = family.size(); rank > 0; --rank) {
    q = std::min(q, family[rank - 1]->p_value * static_cast<double>(family.size()) / static_cast<double>(rank));
    family[rank - 1]->q_value = q;
  }
}

}  // namespace mixtura
