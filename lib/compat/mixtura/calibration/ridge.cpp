#include <mixtura/calibration/ridge.h>
#include <mixtura/numeric/polynomial.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>

namespace mixtura {
namespace {

constexpr double kStripWidth = 14;  // Da: each strip holds one member of every CH2 series
constexpr double kCellPpm = 0.2;
constexpr double kVoteReachPpm = 1;
constexpr int kSteepestStep = 5;  // cells from one strip to the next
constexpr double kStepCost = 1;   // for each ppm², against the logarithm of the votes

constexpr double kNearZeroPpm = 0.4;
constexpr double kNearlyAsMany = 0.97;

/// SH4 in place of C3, and NaH in place of C2, in Da.
constexpr std::array kExchanges = {0.0033713, -0.0024057};
constexpr double kParallelSupport = 1.0 / 3;
constexpr double kParallelBend = 0.5;

constexpr std::uint32_t kRidgeFolds = 6;
constexpr double kMinEvidence = 7;  // standard deviations
constexpr int kMinAgreeingGroups = 3;

double closeness(double distance_ppm) {
  return std::max(0.0, 1 - std::abs(distance_ppm) / kVoteReachPpm);
}

std::vector<std::span<const Reading>> questionsOf(std::span<const Reading> readings) {
  std::vector<std::span<const Reading>> questions;
  for (auto begin = readings.begin(); begin != readings.end();) {
    const auto end =
        std::find_if(begin, readings.end(), [&](const Reading& at) { return at.question != begin->question; });
    questions.emplace_back(begin, end);
    begin = end;
  }
  return questions;
}

/// Votes for errors from −limit to +limit.
struct Votes {
  explicit Votes(double limit_ppm) : zero(static_cast<int>(std::ceil(limit_ppm / kCellPpm))), cells(2 * zero + 1) {}

  [[nodiscard]] double ppm(int cell) const { return (cell - zero) * kCellPpm; }

  /// A question has one vote in each cell, however many of its readings coincide there.
  void add(std::span<const Reading> question, double origin_ppm) {
    std::vector<double> best(cells.size());
    for (const Reading& reading : question) {
      const double error = reading.ppm() - origin_ppm;
      const int first = std::max(0, zero + static_cast<int>(std::ceil((error - kVoteReachPpm) / kCellPpm)));
      for (int cell = first; cell < std::ssize(cells) && ppm(cell) < error + kVoteReachPpm; ++cell) {
        best[cell] = std::max(best[cell], reading.weight * closeness(ppm(cell) - error));
      }
    }
    std::ranges::transform(cells, best, cells.begin(), std::plus());
  }

  int zero;
  std::vector<double> cells;
};

/// Dynamic programming: each cell becomes the score of the best path that ends in it.
std::vector<double> bestPath(std::vector<Votes> strips, double free_step_ppm) {
  const int cells = static_cast<int>(strips.front().cells.size());
  const auto arrival = [&](const Votes& previous, int cell) {
    std::pair<double, int> best{-std::numeric_limits<double>::infinity(), cell};
    for (int from = std::max(0, cell - kSteepestStep); from <= std::min(cells - 1, cell + kSteepestStep); ++from) {
      const double step = (cell - from) * kCellPpm - free_step_ppm;
      const double score = previous.cells[from] - kStepCost * step * step;
      if (score > best.first) best = {score, from};
    }
    return best;
  };
  for (std::size_t strip = 1; strip < strips.size(); ++strip) {
    for (int cell = 0; cell < cells; ++cell) strips[strip].cells[cell] += arrival(strips[strip - 1], cell).first;
  }
  std::vector<double> path(strips.size());
  int cell = static_cast<int>(std::ranges::max_element(strips.back().cells) - strips.back().cells.begin());
  for (std::size_t strip = strips.size(); strip-- > 0;) {
    path[strip] = strips[strip].ppm(cell);
    if (strip > 0) cell = arrival(strips[strip - 1], cell).second;
  }
  return path;
}

struct Search {
  double limit_ppm;
  double slope = 0;                          ///< in ppm for each Da: what the path may rise at no cost
  std::uint32_t skipped_fold = kRidgeFolds;  ///< its groups have no vote
};

Ridge heaviestRidge(std::span<const Reading> readings, const Search& search) {
  const double first_mz = std::ranges::min_element(readings, {}, &Reading::mz)->mz;
  const double last_mz = std::ranges::max_element(readings, {}, &Reading::mz)->mz;
  const auto strip = [&](double mz) { return static_cast<std::size_t>((mz - first_mz) / kStripWidth); };
  std::vector<Votes> strips(strip(last_mz) + 1, Votes(search.limit_ppm));
  for (const std::span<const Reading> question : questionsOf(readings)) {
    if (question[0].group % kRidgeFolds == search.skipped_fold) continue;
    const std::size_t index = strip(question[0].mz);
    strips[index].add(question, search.slope * (question[0].mz - first_mz - (index + 0.5) * kStripWidth));
  }
  // On a logarithmic scale, a slightly heavier parallel ridge does not repay crossing the emptiness in between.
  for (Votes& votes : strips) {
    for (double& cell : votes.cells) cell = cell > 0 ? std::log1p(cell) : 0;
  }
  return {bestPath(std::move(strips), search.slope * kStripWidth), first_mz};
}

/// Searches again along the slope of the first result. Otherwise a steep ridge would lose to a flatter parallel.
Ridge slopingRidge(std::span<const Reading> readings, Search search) {
  const Ridge first = heaviestRidge(readings, search);
  std::vector<Observation> course;
  for (const Reading& reading : readings) course.push_back({reading.mz, first(reading.mz), reading.weight});
  const Polynomial line(course, 1);
  search.slope = line(1) - line(0);
  return heaviestRidge(readings, search);
}

/// How many questions have an answer on the ridge, whatever its plausibility.
double explained(std::span<const Reading> readings, const Ridge& ridge) {
  std::map<std::uint32_t, double> best;
  for (const Reading& reading : readings) {
    const double share = closeness(reading.ppm() - ridge(reading.mz));
    if (share > 0) best[reading.question] = std::max(best[reading.question], share);
  }
  return std::accumulate(best.begin(), best.end(), 0.0, [](double sum, const auto& at) { return sum + at.second; });
}

/// Root mean squares of a ridge's distances, in ppm.
struct RidgeShape {
  double from_zero = 0;
  double from_line = 0;
};

RidgeShape shapeOf(const Ridge& ridge, std::span<const double> places) {
  std::vector<Observation> course;
  course.reserve(places.size());
  for (const double mz : places) course.push_back({mz, ridge(mz)});
  const Polynomial line(course, 1);
  double from_zero = 0, from_line = 0;
  for (const Observation& at : course) {
    from_zero += at.y * at.y;
    from_line += std::pow(at.y - line(at.x), 2);
  }
  return {std::sqrt(from_zero / course.size()), std::sqrt(from_line / course.size())};
}

Ridge shifted(Ridge ridge, double daltons) {
  for (std::size_t strip = 0; strip < ridge.ppm.size(); ++strip) {
    ridge.ppm[strip] += 1e6 * daltons / (ridge.first_mz + (strip + 0.5) * kStripWidth);
  }
  return ridge;
}

/// An exchange adds the same mass to every reading, which bends their ridge like 1/(m/z). An instrument's error is
/// nearly straight, so a parallel that is both straighter and nearer to zero is the true one even with less support.
Ridge withoutExchange(std::span<const Reading> readings, const Ridge& ridge) {
  std::vector<double> places;
  for (const Reading& reading : readings) {
    if (closeness(reading.ppm() - ridge(reading.mz)) > 0) places.push_back(reading.mz);
  }
  if (places.empty()) return ridge;
  const RidgeShape shape = shapeOf(ridge, places);
  for (const double exchange : kExchanges) {
    Ridge parallel = shifted(ridge, -exchange);
    const RidgeShape other = shapeOf(parallel, places);
    if (other.from_zero < shape.from_zero && other.from_line < kParallelBend * shape.from_line &&
        explained(readings, parallel) >= kParallelSupport * explained(readings, ridge)) {
      return parallel;
    }
  }
  return ridge;
}

}  // namespace

double Ridge::operator()(double mz) const {
  const double position = std::clamp((mz - first_mz) / kStripWidth - 0.5, 0.0, ppm.size() - 1.0);
  const auto left = static_cast<std::size_t>(position);
  return std::lerp(ppm[left], ppm[std::min(left + 1, ppm.size() - 1)], position - left);
}

Ridge traceRidge(std::span<const Reading> readings, double limit_ppm) {
  const Ridge heaviest = withoutExchange(readings, slopingRidge(readings, {limit_ppm}));
  const Ridge near_zero = heaviestRidge(readings, {kNearZeroPpm});
  return explained(readings, near_zero) >= kNearlyAsMany * explained(readings, heaviest) ? near_zero : heaviest;
}

bool ridgeIsReal(std::span<const Reading> readings, double limit_ppm) {
  std::map<std::uint32_t, Votes> offsets;
  for (std::uint32_t fold = 0; fold < kRidgeFolds; ++fold) {
    const Ridge ridge = slopingRidge(readings, {.limit_ppm = limit_ppm, .skipped_fold = fold});
    for (const std::span<const Reading> question : questionsOf(readings)) {
      if (question[0].group % kRidgeFolds != fold) continue;
      offsets.try_emplace(question[0].group, limit_ppm).first->second.add(question, ridge(question[0].mz));
    }
  }
  double excess = 0;
  double variance = 0;
  int agreeing = 0;
  for (const auto& [group, votes] : offsets) {
    const double mean = std::accumulate(votes.cells.begin(), votes.cells.end(), 0.0) / votes.cells.size();
    for (const double cell : votes.cells) variance += (cell - mean) * (cell - mean) / votes.cells.size();
    excess += votes.cells[votes.zero] - mean;
    agreeing += votes.cells[votes.zero] > mean ? 1 : 0;
  }
  return agreeing >= kMinAgreeingGroups && excess > kMinEvidence * std::sqrt(variance);
}

}  // namespace mixtura
