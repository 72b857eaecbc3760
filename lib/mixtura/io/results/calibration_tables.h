// The tables of MassListCalibrator.
#pragma once

#include <mixtura/calibration/mass_calibration.h>
#include <mixtura/io/output_file.h>

#include <vector>

namespace mixtura {

/// The peak table, with `measured_mz` as a last column `uncalibrated_mz`. For programs written against 1.0.0;
/// defined in lib/compat.
void writeCalibratedPeaks(const PeakTable& peaks, const std::vector<double>& measured_mz, const OutputFile& file);

/// One row for each calibrant peak.
void writeResidualTable(const PeakTable& peaks, const std::vector<Calibration>& calibrations, const OutputFile& file);

/// One row for each sample and polarity.
void writeCalibrationSummary(const PeakTable& peaks, const std::vector<Calibration>& calibrations,
                             const OutputFile& file);

}  // namespace mixtura
