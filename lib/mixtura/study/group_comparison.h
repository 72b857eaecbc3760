// Whether groups of samples differ: as wholes, in their summary quantities, and formula by formula.
#pragma once

#include <mixtura/statistics/abundances.h>
#include <mixtura/study/compound_classes.h>
#include <mixtura/study/design.h>
#include <mixtura/study/hypothesis_tests.h>

#include <string>
#include <vector>

namespace mixtura {

struct ComparisonOptions {
  std::string group;                   ///< a column of the design; may be empty where there is one to correlate
  std::vector<std::string> correlate;  ///< its numeric columns
  NormalizationOptions normalization{Normalization::Sum};
  int permutations = 999;  ///< as in vegan
  int seed = 1;
  CompoundClasses classes;  ///< whose shares are tested
  int min_found = 2;        ///< samples that must have a variable for it to be tested, or to be unique to a group
};

/// The tests of one formula or feature.
struct VariableComparison {
  std::vector<std::uint32_t> found;  ///< for each group, the samples that have it
  std::vector<double> means;         ///< for each group, with 0 for a sample that lacks it
  std::uint32_t unique_to = kNoGroup;
  std::uint32_t highest_in = kNoGroup;
  double log2_fold_change = NAN;  ///< of the means: second over first, or with more groups highest over lowest
  TestResult presence, rank, mean;
  std::vector<TestResult> correlations;  ///< one for each column to correlate
};

/// A test of whole samples.
struct StudyTest {
  std::string test;      ///< permanova, dispersion, permanova_pair, rank, t, anova or spearman
  std::string variable;  ///< the design's column, a pair of groups, or a summary quantity
  std::string column;    ///< of the design
  TestResult result;
  std::string note;  ///< why there is no result, or why it says little
};

struct Comparison {
  Abundances abundances;  ///< of the samples that were tested
  Groups groups;          ///< of those samples
  std::vector<std::string> correlated;
  std::vector<VariableComparison> variables;  ///< one for each of `abundances`
  std::vector<StudyTest> tests;
};

/// What compareGroups needs of a table.
ColumnRequest columnsToCompare(const ComparisonOptions& options);

/// `design` is that of the table's samples. Blanks, samples without signal and those without a group are left out.
/// Groups that are too small to test give a warning and empty results. The report gets the main findings.
Comparison compareGroups(const AssignmentTable& table, const Design& design, const ComparisonOptions& options,
                         Report& report);
Comparison compareGroups(const FeatureTable& table, const Design& design, const ComparisonOptions& options,
                         Report& report);

}  // namespace mixtura
