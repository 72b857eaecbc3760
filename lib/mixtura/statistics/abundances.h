// The matrix on which samples are compared.
#pragma once

#include <mixtura/evaluation/normalization.h>
#include <mixtura/model/assignment_table.h>
#include <mixtura/model/feature_table.h>
#include <mixtura/numeric/sample_matrix.h>

#include <cmath>
#include <optional>
#include <string>
#include <vector>

namespace mixtura {

/// What a loadings plot shows of a formula or feature. What it does not have is not finite.
struct Variable {
  double mz = NAN;
  double rt = NAN;
  double oc = NAN;
  double hc = NAN;
};

struct Abundances {
  std::vector<std::string> samples;
  TextColumn names;  ///< of the variables; the column is called `formula` or `feature`
  std::vector<Variable> variables;
  SampleMatrix matrix;
  std::string normalization;  ///< the name and the warning of the Normalizer
  std::string warning;
};

/// Formulas by ascending mass; the rows of one formula in one sample add up. The table needs the column `mz`.
/// Without a normalisation, the values are those of the column `rel_intensity`, whatever their scale.
Abundances formulaAbundances(const AssignmentTable& table, const std::optional<NormalizationOptions>& normalization);

/// Features in input order.
Abundances featureAbundances(const FeatureTable& table, const NormalizationOptions& normalization);

}  // namespace mixtura
