#pragma once

#include <mixtura/formula/error_model.h>
#include <mixtura/formula/matcher.h>
#include <mixtura/formula/spectrum.h>
#include <mixtura/formula/verdict.h>

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace mixtura {

/// With fewer peaks in the library's mass range, q-values stay empty.
inline constexpr std::size_t kLeastPeaksForQValues = 20;

struct ScoringOptions {
  ErrorSpread first_errors;
  double rt_tolerance = 0;
  double max_q = 1;
  std::size_t candidates_to_keep = 2;
  bool plausibility = true;
  std::function<void()> on_progress;  ///< called twice for each peak
  bool is_tolerance_stated = true;    ///< else the matcher's gives way to one that fits the errors
  bool surveys_errors = false;        ///< and starts from `first_errors` only where it finds no ridge
  bool are_ions_named = true;         ///< else the matcher's is only the default
  bool finds_ions = false;            ///< reports the usual ion types besides the matcher's
};

/// Why an ion type or an element is believed to be in a sample.
struct ChemistryEvidence {
  std::size_t formulas = 0;
  double expected_errors = 0;
  std::size_t with_isotopologue = 0;  ///< of an element other than carbon
  std::size_t in_series = 0;          ///< more likely for their neighbours than for anything else
};

/// An ion type whose ions an earlier type gives too, as [M+H]+ of M + NH3 is [M+NH4]+ of M.
struct TwinIonType {
  std::string ion;
  bool is_reported = false;
  bool is_found = false;
  std::size_t twins = 0;  ///< formulas that can be read as this type
  std::size_t pairs = 0;  ///< those whose molecule is then also seen as another ion
  double by_chance = 0;   ///< the pairs that chance would give
  std::size_t renamed = 0;
};

struct UnassignedPeak {
  double mz;
  double share_of_base_peak;
  Fate fate;
  std::string suggestion;  ///< what it probably is, with the flags that would admit that; may be empty
};

/// What scoring found out about a spectrum as a whole.
struct Diagnosis {
  ErrorSpread errors;        ///< of the median peak
  double widest_offset = 0;  ///< at any m/z, without its sign
  bool has_q_values = false;
  std::size_t decoy_wins = 0;                         ///< always 0: no decoys are used
  std::size_t multiply_charged = 0;                   ///< peaks without a formula whose 13C peak shows a charge above 1
  std::map<std::string, std::size_t> other_ions;      ///< peaks that are probably of an ion type that was not asked for
  std::map<std::string, std::size_t> other_elements;  ///< likewise, with an element that the library lacks
  std::map<std::string, ChemistryEvidence> chemistry;  ///< of the formulas that pass, by ion type and further element
  std::vector<TwinIonType> twin_ions;
  std::vector<UnassignedPeak> tallest_unassigned;
  bool has_ridge = false;     ///< whether the survey found the mass error
  bool is_haze = false;       ///< whether the errors scatter so widely that no formula can be trusted
  std::string rival_offsets;  ///< where it could not tell which of several is right
};

struct ScoredSpectrum {
  std::vector<Verdict> verdicts;  ///< one for each position
  Diagnosis diagnosis;
  std::vector<Ion> ions;  ///< that Candidate::ion counts: the matcher's, then any that were to be found
  double ppm = 0;         ///< the tolerance in force
};

/// The offset and four spreads, in steps of 0.5 ppm from 1 to 10.
double toleranceFor(const ErrorSpread& errors);

ScoredSpectrum scoreSpectrum(const Spectrum& spectrum, const Matcher& matcher, const ScoringOptions& options);

}  // namespace mixtura
