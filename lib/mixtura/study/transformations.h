// Pairs of molecules in one sample that differ by a listed formula or mass.
#pragma once

#include <mixtura/model/assignment_table.h>

#include <cmath>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace mixtura {

struct Transformation {
  std::string name;
  std::optional<Formula> change;  ///< atoms gained, and with negative counts those lost
  double mass = 0;                ///< positive, so that it leads from the lighter molecule to the heavier
};

struct TransformationOptions {
  bool by_mass = false;      ///< take the m/z of all peaks, even where there are formulas
  double tolerance_mda = 1;  ///< as in MetaboDirect
};

/// The distinct formulas of a sample, or its peaks, by ascending mass. It refers to the table.
class SampleMolecules {
 public:
  struct Molecule {
    double mass;            ///< of a formula, or the m/z of a peak
    std::uint32_t formula;  ///< kNoFormula for a peak
  };
  struct Pair {
    Molecule lighter, heavier;
  };

  /// Takes the peaks where the options ask for that, or the whole table has no formula. The table needs `mz`.
  SampleMolecules(const AssignmentTable& table, std::span<const std::uint32_t> rows,
                  const TransformationOptions& options);

  [[nodiscard]] std::size_t size() const { return molecules_.size(); }

  /// Whether pairs must differ by the very formula, and not only by its mass.
  [[nodiscard]] bool matchesByFormula(const Transformation& step) const { return has_formulas_ && step.change; }

  [[nodiscard]] std::vector<Pair> pairs(const Transformation& step) const;

  /// The pairs that chance would give. docs/methods/studies.md states the two models.
  [[nodiscard]] double expectedPairs(const Transformation& step) const;

 private:
  template <class Visit>
  void forEachPair(double least_difference, double most_difference, Visit visit) const;
  [[nodiscard]] double expectedOfFormula(const Formula& change) const;

  const AssignmentTable& table_;
  bool has_formulas_;
  double tolerance_;
  std::vector<Molecule> molecules_;

  /// For each nuclide, the formulas with each number of its atoms. Twice the DBE stands in for hydrogen.
  std::map<NuclideId, std::map<int, double>> histograms_;
};

/// One for each sample.
std::vector<SampleMolecules> moleculesOfSamples(const AssignmentTable& table, const TransformationOptions& options);

struct TransformationCount {
  std::size_t sample = 0;
  const Transformation* transformation = nullptr;
  std::size_t pairs = 0;
  double expected = 0;
  double percent = NAN;  ///< of the sample's pairs of all transformations
  bool by_formula = false;
};

/// For each sample, each transformation.
std::vector<TransformationCount> countTransformations(std::span<const SampleMolecules> samples,
                                                      std::span<const Transformation> transformations);

}  // namespace mixtura
