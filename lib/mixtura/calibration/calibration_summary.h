#pragma once

#include <mixtura/calibration/mass_calibration.h>

#include <vector>

namespace mixtura {

/// Says how each sample fared and, where its masses stayed as they were, what to change.
void summarizeCalibrations(const PeakTable& peaks, const std::vector<Calibration>& calibrations,
                           const CalibrationOptions& options, Report& report);

}  // namespace mixtura
