// What the formulas say about each sample's chemistry, and what the flags kept out.
#pragma once

#include <mixtura/base/report.h>
#include <mixtura/formula/assigner.h>

#include <span>
#include <string>
#include <vector>

namespace mixtura {

/// The peaks of one sample whose first formula has one ion type and heteroatom class.
struct ClassSummary {
  std::string sample;
  std::string ion;
  std::string heteroatom_class;
  std::size_t formulas = 0;
  double expected_errors = 0;  ///< the sum of their error probabilities; NaN where they were not scored
  double intensity = 0;
};

/// Appends the classes of a spectrum that has its verdicts, by ion type and name.
void summarizeClasses(const PeakTable& peaks, const AssignedSpectrum& assigned, std::vector<ClassSummary>& classes);

/// Names the ion types and elements that were found, with their evidence, and warns of those that were left out.
void summarizeChemistry(const PeakTable& peaks, std::span<const AssignedSpectrum> spectra,
                        const AssignerOptions& options, Report& report);

}  // namespace mixtura
