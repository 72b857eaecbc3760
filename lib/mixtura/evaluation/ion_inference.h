// Other software states the formula of the molecule or that of the ion. The m/z tells which, and what the ion is.
#pragma once

#include <mixtura/chem/formula.h>
#include <mixtura/chem/ion.h>

#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

namespace mixtura {

enum class FormulaKind { Auto, Neutral, Ion };

struct IonInferenceOptions {
  FormulaKind kind = FormulaKind::Auto;
  Polarity polarity = Polarity::Unknown;
  std::vector<Ion> ions;  ///< in order of preference; the usual ones where empty
};

struct StatedFormula {
  Formula formula;
  double mz = 0;
  double calculated_mz = NAN;
  Polarity polarity = Polarity::Unknown;
  std::span<const Ion> ions;  ///< those that the table names; they count where they fit the m/z
};

struct InferredMolecule {
  Formula formula;        ///< neutral
  std::uint32_t ion = 0;  ///< index into IonInference::ions
};

struct IonInference {
  std::vector<Ion> ions;
  std::vector<InferredMolecule> molecules;        ///< one for each stated formula
  std::size_t ion_formulas = 0;                   ///< those that were read as the formula of an ion
  std::size_t misfits = 0;                        ///< those that no ion explains; they stay as stated, with the ±H ion
  Polarity guessed_polarity = Polarity::Unknown;  ///< where only the mass of the electron told it
  bool has_neutral_masses = false;                ///< though a polarity was stated
};

/// A neutral formula gets the stated ion, or else the one whose m/z is nearest. An ion's formula gets the first ion
/// that leaves a molecule with a whole DBE. Where ion formulas do not show their polarity, that is an Error
/// (MissingParameter).
IonInference inferIons(std::span<const StatedFormula> stated, const IonInferenceOptions& options);

}  // namespace mixtura
