// Tests of one variable. Each gives the numbers of the R function that it names.
#pragma once

#include <cmath>
#include <span>
#include <vector>

namespace mixtura {

/// All NaN where the data cannot be tested.
struct TestResult {
  double statistic = NAN;
  double p_value = NAN;
  double effect = NAN;
  double r2 = NAN;       ///< the share of the variation that the groups or the other variable explain
  double q_value = NAN;  ///< set by adjustForMany
  std::size_t samples = 0;
};

/// The values of each group.
using GroupedValues = std::vector<std::vector<double>>;

double meanOf(std::span<const double> values);
double squaresAboutMean(std::span<const double> values);

/// The G-test of independence of being above zero and the group, without a correction. The effect is the share of the
/// second group less that of the first, or with more groups the largest share less the smallest.
/// What all samples have, or none, cannot be tested.
TestResult presenceTest(const GroupedValues& groups);

/// Two groups: `wilcox.test(second, first)`, with the rank-biserial correlation as the effect. More: `kruskal.test`.
/// r2 is H/(n − 1) for both, and also the effect for more than two.
TestResult rankTest(const GroupedValues& groups);

/// Two groups: `t.test(second, first, var.equal = TRUE)`, with Hedges' g as the effect. More: the F of a one-way
/// analysis of variance, with η² as the effect. It uses the groups that have two values or more.
TestResult meanTest(const GroupedValues& groups);

/// `cor.test(method = "spearman")` on the pairs without NaN, of which it needs four. The statistic and the effect are
/// rho. The p value is exact for up to nine pairs without ties, and else from the t distribution.
TestResult rankCorrelation(std::span<const double> x, std::span<const double> y);

/// Sets the q values by Benjamini and Hochberg's method, among the tests that have a p value.
void adjustForMany(std::vector<TestResult*> family);

}  // namespace mixtura
