#pragma once

#include <mixtura/base/report.h>
#include <mixtura/io/input_options.h>
#include <mixtura/model/feature_table.h>
#include <mixtura/model/peak_table.h>

#include <string>

namespace mixtura {

/// The peaks of a peak list or feature table of any layout, as text or xlsx. A file that names no samples is one
/// sample, named after the file. Rows that hold no peak are counted and named in `report`.
/// Of `options`, the sample names and the trimming are left to the caller; a polarity only silences the file's claim.
PeakTable readPeakList(const std::string& path, const InputOptions& options, Report& report);

/// The peaks of a table of formulas, with what its layout says about them.
struct StatedPeaks {
  PeakTable peaks;
  std::vector<std::size_t> lines;  ///< of each peak
  std::string formula_column;      ///< among the other columns of `peaks`; empty where there is none
  bool has_annotations = false;    ///< the formulas come from databases and libraries, and may be any text
  bool has_neutral_masses = false;
};

/// As readPeakList, for tables of formulas: a peak may have several rows, its m/z is the calibrated one where there are
/// two, and intensities may be lacking. An empty `formula_column` is found by its name or its cells.
StatedPeaks readStatedPeaks(const std::string& path, const InputOptions& options, std::string_view formula_column,
                            Report& report);

/// Those peaks alone.
PeakTable readAssignedPeakList(const std::string& path, const InputOptions& options, Report& report);

/// Whether it is a known layout of chromatographic features, or the matrix of the Kendrick mass filter.
bool isFeatureTable(const std::string& path, const TextOptions& options);

/// One peak for each sample that has the feature, sample by sample. Its peak_id is the feature's id.
/// Each of `passed_through` has a cell for every feature.
PeakTable peaksOfFeatures(const FeatureTable& features, const std::vector<TextColumn>& passed_through = {});

}  // namespace mixtura
