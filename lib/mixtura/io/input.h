// The one way in for peaks, runs and features. Files are recognised by content.
#pragma once

#include <mixtura/base/report.h>
#include <mixtura/io/feature_file.h>
#include <mixtura/io/input_options.h>
#include <mixtura/model/peak_table.h>
#include <mixtura/model/run.h>
#include <mixtura/spectra/trimming.h>

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace mixtura {

/// A window of time that ends before it starts is an Error (IllegalParameter).
TrimOptions trimOptionsOf(const InputOptions& options);

/// The peaks of all files as one table. A feature gives one peak for each sample that has it.
/// Intensities are positive. Each sample has a name of its own and one polarity, but may have no peaks.
PeakTable readPeaks(const std::vector<std::string>& paths, const InputOptions& options, Centroider centroid,
                    Report& report, Survey* survey = nullptr);

/// Passes on the same peaks as one run for each sample, file by file, without a table's further columns.
/// A scan's number is kNoScan and its time NaN where the file has none.
void forEachRun(const std::vector<std::string>& paths, const InputOptions& options, Centroider centroid, Report& report,
                Survey* survey, const std::function<void(Run&&)>& take);

/// All those runs at once.
std::vector<Run> readRuns(const std::vector<std::string>& paths, const InputOptions& options, Centroider centroid,
                          Report& report, Survey* survey = nullptr);

/// The MS1 scans of an mzXML or mzML file, or of a peak table with scans or times. Each has a number and a time.
Run readRun(const std::string& path, const InputOptions& options, Centroider centroid, Report& report);

/// A feature table of any layout. In a peak list, each peak is a feature.
std::unique_ptr<FeatureFile> readFeatureFile(const std::string& path, const InputOptions& options, Centroider centroid,
                                             Report& report);

}  // namespace mixtura
