// What isotopologues say about a peak's formula, and which peaks they are.
#pragma once

#include <mixtura/formula/matcher.h>
#include <mixtura/formula/peak_context.h>

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace mixtura {

/// A peak that lies one isotope away from another.
struct Partner {
  std::size_t isotope;
  int charge;
  std::size_t position;
  double log_ratio;  ///< of its intensity to the other's
  double odds;       ///< against a chance peak, for its m/z and for each unit of density of log_ratio
  bool coelutes;
};

/// Likelihood ratios against a peak that has no isotopologues.
struct IsotopeEvidence {
  double with_times = 1;
  double without_times = 1;
};

/// The suggestion that a peak is an isotopologue.
struct Claim {
  std::size_t position = 0;
  std::size_t parent = 0;
  double rate = 0;  ///< expected isotopologues for each Da at the peak's m/z, given its intensity
  std::string isotopes;
};

class IsotopeModel {
 public:
  static constexpr int kHighestUnknownCharge = 3;

  /// Both must outlive the model, which follows later changes to the context's errors.
  IsotopeModel(const PeakContext& context, const Matcher& matcher);

  [[nodiscard]] std::vector<Partner> partners(std::size_t position) const;

  [[nodiscard]] IsotopeEvidence evidence(std::size_t position, std::span<const Partner> partners,
                                         const Candidate& candidate) const;

  /// For a compound that is not in the library: from 13C alone, with a usual share of carbon.
  [[nodiscard]] IsotopeEvidence evidenceOfUnknown(std::size_t position, std::span<const Partner> partners,
                                                  int charge) const;

  /// Appends the peaks that fit the candidate's whole pattern, with their rates scaled by `probability`.
  void claim(std::size_t position, const Candidate& candidate, double probability, std::vector<Claim>& claims) const;
  void claimForUnknown(std::size_t position, int charge, double probability, std::vector<Claim>& claims) const;

  /// The log of the observed over the calculated 13C ratio, where that peak is well above the noise.
  [[nodiscard]] std::optional<double> carbonDeviation(std::size_t position, const Candidate& candidate) const;

  /// Learns how true the instrument's ratios are.
  void fitRatios(std::vector<double> carbon_deviations);

  /// The share of 13C peaks that the list holds, of those that should be well above the noise.
  [[nodiscard]] double detection() const { return detection_; }

 private:
  struct Isotope {
    std::string name;
    double shift;                       ///< from the main isotope
    double ratio;                       ///< to the main isotope
    std::optional<std::size_t> column;  ///< of its element
    std::vector<std::size_t> labels;    ///< columns of that element's labels
    std::vector<int> in_ion;            ///< atoms of the element that each ion type adds
  };

  /// A pattern to be claimed.
  struct Pattern {
    std::size_t position;
    std::vector<int> atoms;  ///< for each isotope
    int charge;
    double probability;
    double spread;
  };

  void addIsotopesOf(NuclideId element);
  void estimateDetection();
  [[nodiscard]] int atomsOf(const Isotope& isotope, const Candidate& candidate) const;
  [[nodiscard]] int usualCarbon(std::size_t position, int charge) const;
  [[nodiscard]] double ratioDensity(std::size_t position, double log_ratio, double expected, double spread) const;
  [[nodiscard]] IsotopeEvidence evidenceOf(std::size_t position, std::span<const Partner> partners, std::size_t isotope,
                                           int atoms, int charge, double spread) const;
  template <class Visit>
  void visitPeaksAt(std::size_t position, double shift, const Visit& visit) const;
  void claimFrom(const Pattern& pattern, std::size_t first, double shift, double ratio, const std::string& name,
                 std::vector<Claim>& claims) const;

  const PeakContext& context_;
  const Matcher& matcher_;
  std::vector<Isotope> isotopes_;  ///< 13C first
  std::vector<int> charges_;       ///< of the ion types
  double detection_ = 1;
  double ratio_bias_ = 0;
  double ratio_spread_ = 0.2;
};

}  // namespace mixtura
