// How well each sample came through the workflow.
#pragma once

#include <mixtura/io/output_file.h>
#include <mixtura/workflow/study_plan.h>

#include <cmath>
#include <span>
#include <string>
#include <vector>

namespace mixtura::workflow {

struct SampleQuality {
  std::string sample;
  Acquisition acquisition = Acquisition::List;
  bool is_blank = false;
  std::size_t peaks = 0;
  double signal = 0;  ///< the sum of all intensities
  CalibrationStatus calibration = CalibrationStatus::TooLittleEvidence;
  double error_ppm = NAN;  ///< the RMS error of the calibrants, each held out of the fit
  std::size_t formulas = 0;
  double expected_errors = 0;
  double explained = 0;  ///< the intensity of those formulas' peaks and of their isotopologues
  std::size_t kept = 0;
  double blank_share = NAN;

  [[nodiscard]] bool hasTrustedMasses() const;
  [[nodiscard]] double explainedPercent() const { return signal > 0 ? 100 * explained / signal : NAN; }
  [[nodiscard]] std::vector<std::string> warnings() const;
};

/// Gathers what each step finds. The steps' tables may lack a sample that has no peaks or formulas left.
class QualityLog {
 public:
  explicit QualityLog(const StudyPlan& plan);

  void addCalibrations(const PeakTable& peaks, std::span<const Calibration> calibrations);

  /// Only formulas with a q-value of at most `max_q` count.
  void addFormulas(const PeakTable& peaks, const AssignedSpectrum& assigned, double max_q);

  void addFilter(const AssignmentTable& table, const FilterResult& result);

  [[nodiscard]] std::span<const SampleQuality> samples() const { return samples_; }

 private:
  SampleQuality& of(std::string_view sample);

  std::vector<SampleQuality> samples_;
};

/// Such as `river: 5210 peaks (list), calibrated to 0.12 ppm, 3105 formulas explain 91% of the signal, 2980 kept`.
std::string qualityLine(const SampleQuality& quality);

void writeQualityTable(std::span<const SampleQuality> samples, const OutputFile& file);

}  // namespace mixtura::workflow
