#pragma once

#include <mixtura/calibration/frequency.h>
#include <mixtura/eic/drift.h>

#include <optional>

namespace mixtura {

/// Takes the shift of one scan off any m/z.
class MzCorrection {
 public:
  /// Changes nothing.
  MzCorrection() = default;

  /// With a calibration, the shift is taken off in frequency.
  MzCorrection(const Drift& drift, std::size_t scan, const std::optional<FrequencyCalibration>& calibration)
      : drift_{{drift.shift_ppm[scan]}, drift.proportionality}, calibration_(calibration) {
    if (!calibration) return;
    shift_hz_ = calibration->frequency(kDriftReferenceMz) -
                calibration->frequency(kDriftReferenceMz * (1 + drift.shift_ppm[scan] * 1e-6));
  }

  [[nodiscard]] bool changesMz() const { return !drift_.shift_ppm.empty(); }

  double operator()(double mz) const {
    if (mz <= 0) return mz;  // the padding of some files
    return calibration_ ? calibration_->mz(calibration_->frequency(mz) + shift_hz_) : drift_.corrected(0, mz);
  }

 private:
  Drift drift_;  ///< of this scan alone
  std::optional<FrequencyCalibration> calibration_;
  double shift_hz_ = 0;
};

}  // namespace mixtura
