// Internal calibration of peak lists, from listed calibrants or from the formulas of each spectrum's own peaks.
#pragma once

#include <mixtura/base/report.h>
#include <mixtura/formula/formula_library.h>
#include <mixtura/formula/spectrum.h>
#include <mixtura/model/peak_table.h>
#include <mixtura/model/reference_ion.h>

#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace mixtura {

struct CalibrationOptions {
  std::optional<std::vector<ReferenceIon>> calibrants;  ///< without them each spectrum calibrates itself
  std::vector<Ion> ions;                                ///< for self-calibration; empty for the polarity's usual ones
  double max_ppm = 10;
  int min_calibrants = 5;
};

struct Calibrant {
  std::size_t peak;  ///< row of the peak table
  double mz;         ///< as measured
  double reference_mz;
  Formula formula;  ///< neutral; empty for a listed calibrant
  std::string ion;  ///< the ion type, or the name of a listed calibrant
  double ppm_before;
  double ppm_model;
  double ppm_held_out;
  bool is_inlier;
};

enum class CalibrationStatus { Calibrated, AlreadyCalibrated, TooLittleEvidence, BeyondMaxPpm, Ambiguous };

std::string_view statusName(CalibrationStatus status);

/// Of one sample and polarity.
struct Calibration {
  std::uint32_t sample = 0;
  Polarity polarity = Polarity::Unknown;
  CalibrationStatus status = CalibrationStatus::TooLittleEvidence;
  std::string_view model = "none";
  std::vector<Calibrant> calibrants;  ///< in order of m/z; empty where there is no fit

  // Over the inliers.
  std::size_t used = 0;
  double mz_min = NAN;
  double mz_max = NAN;
  double rms_before_ppm = NAN;
  double rms_after_ppm = NAN;
  double rms_held_out_ppm = NAN;

  double scatter_ppm = NAN;   ///< the robust standard deviation of the held-out errors
  std::string rival_offsets;  ///< where the status is Ambiguous
};

/// Corrects `peaks.mz` wherever the status is Calibrated. Self-calibration without a known polarity is an Error.
std::vector<Calibration> calibrateMasses(PeakTable& peaks, const CalibrationOptions& options, Report& report);

/// Adds the columns `uncalibrated_mz`, `calibration_status` and `calibration_error_ppm`, for the later steps.
void recordCalibrations(PeakTable& peaks, const std::vector<double>& measured_mz,
                        const std::vector<Calibration>& calibrations);

}  // namespace mixtura
