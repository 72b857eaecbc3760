// The figures that describe a whole sample, after Table 2 of Leefmann et al. 2019 (UltraMassExplorer).
#pragma once

#include <mixtura/base/report.h>
#include <mixtura/model/assignment_table.h>
#include <mixtura/model/feature_table.h>

#include <cmath>
#include <span>
#include <string>
#include <vector>

namespace mixtura {

struct Diversity {
  double shannon = NAN;  ///< −Σ p ln p
  double simpson = NAN;  ///< Σ p²
  double pielou = NAN;   ///< Shannon's index over the logarithm of the richness

  [[nodiscard]] double giniSimpson() const { return 1 - simpson; }
};

Diversity diversity(std::span<const double> abundances);

/// The share of one list of formulas in the intensity of two lists.
struct FormulaIndex {
  double value = NAN;
  std::size_t found = 0;  ///< formulas of the two lists that the sample has
  std::string doubt;      ///< why the value cannot be compared with published ones; empty where it can
};

/// Means weighted by intensity. The two aromaticity indices are those of the mean formula.
struct WeightedAverages {
  double mz = NAN, mass = NAN, dbe = NAN, dbe_o = NAN;
  double c = NAN, h = NAN, n = NAN, o = NAN, p = NAN, s = NAN;
  double oc = NAN, hc = NAN, nc = NAN, sc = NAN;
  double nosc = NAN, delg0_cox = NAN, ai = NAN, ai_mod = NAN;
};

/// Of a sample's assigned rows, or of its features. NaN marks what is not defined.
struct SampleSummary {
  std::string sample;
  std::size_t formulas = 0;
  std::size_t peaks = 0;
  std::size_t rows = 0;
  WeightedAverages averages;
  FormulaIndex degradation;  ///< I_DEG, Flerus et al. 2012
  FormulaIndex terrestrial;  ///< I_Terr, Medeiros et al. 2016
  Diversity diversity;
  double intensity_sum = 0;
  double intensity_max = NAN;
  double intensity_median = NAN;
  double ppm_median = NAN;
};

/// The table needs the column `mz`; `ppm` is used where it is there.
std::vector<SampleSummary> summarizeSamples(const AssignmentTable& table);

std::vector<SampleSummary> summarizeSamples(const FeatureTable& table);

/// Names the samples whose I_DEG or I_Terr rests on too few formulas.
void warnOfWeakIndices(std::span<const SampleSummary> summaries, Report& report);

}  // namespace mixtura
