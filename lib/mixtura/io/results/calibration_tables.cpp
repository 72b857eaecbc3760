#include <mixtura/io/columns.h>
#include <mixtura/io/results/calibration_tables.h>

namespace mixtura {
namespace {

constexpr NumberFormat kAsPpmError = withDecimals(4);

}  // namespace

void writeResidualTable(const PeakTable& peaks, const std::vector<Calibration>& calibrations, const OutputFile& file) {
  std::vector<Calibrant> rows;
  for (const Calibration& one : calibrations) rows.insert(rows.end(), one.calibrants.begin(), one.calibrants.end());
  const TableColumns<Calibrant> columns{
      {"sample", [&](const Calibrant& row) { return peaks.samples[peaks.sample[row.peak]]; }},
      {"peak_id", [&](const Calibrant& row) { return peaks.peak_id[row.peak]; }},
      {"mz", &Calibrant::mz, kAsMass},
      {"intensity", [&](const Calibrant& row) { return peaks.intensity[row.peak]; }},
      {"formula", [](const Calibrant& row) { return row.formula.toString(); }},
      {"ion", &Calibrant::ion},
      {"reference_mz", &Calibrant::reference_mz, kAsMass},
      {"ppm_before", &Calibrant::ppm_before, kAsPpmError},
      {"ppm_model", &Calibrant::ppm_model, kAsPpmError},
      {"ppm_after", [](const Calibrant& row) { return row.ppm_before - row.ppm_model; }, kAsPpmError},
      {"ppm_held_out", &Calibrant::ppm_held_out, kAsPpmError},
      {"used", &Calibrant::is_inlier}};
  writeTable(columns, rows, file);
}

void writeCalibrationSummary(const PeakTable& peaks, const std::vector<Calibration>& calibrations,
                             const OutputFile& file) {
  const TableColumns<Calibration> columns{
      {"sample", [&](const Calibration& row) { return peaks.samples[row.sample]; }},
      {"polarity", [](const Calibration& row) { return polarityName(row.polarity); }},
      {"status", [](const Calibration& row) { return statusName(row.status); }},
      {"model", &Calibration::model},
      {"n_calibrants", &Calibration::used},
      {"mz_min", &Calibration::mz_min, kAsMass},
      {"mz_max", &Calibration::mz_max, kAsMass},
      {"rms_before_ppm", &Calibration::rms_before_ppm, kAsPpmError},
      {"rms_after_ppm", &Calibration::rms_after_ppm, kAsPpmError},
      {"rms_held_out_ppm", &Calibration::rms_held_out_ppm, kAsPpmError},
      {"rival_offsets", &Calibration::rival_offsets}};
  writeTable(columns, calibrations, file);
}

}  // namespace mixtura
