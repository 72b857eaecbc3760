// What a tool needs to read its inputs: their flags, and the readers of io/input.h with the peak picker of OpenMS.
#pragma once

#include <mixtura/io/input.h>
#include <mixtura/openms/centroiding.h>
#include <mixtura/openms/tool.h>

namespace mixtura {

/// The extensions to declare for an input or output.
extern const Formats kTableInputFormats;
extern const Formats kAssignmentInputFormats;
extern const Formats kRunInputFormats;
extern const Formats kPeakInputFormats;  ///< everything that readPeaks and readFeatureFile take

/// Declares the advanced flags that settle an ambiguous table.
void declareTextOptions(Tool& tool, TextOptions& options);

/// Declares those and the flags that name a table's columns.
void declareColumnOptions(Tool& tool, InputOptions& options);

/// Declares all those, -polarity, -sample_names and the trimming flags.
void declareInputOptions(Tool& tool, InputOptions& options, bool allow_neutral = false);

inline PeakTable readPeaks(const std::vector<std::string>& paths, const InputOptions& options, Report& report,
                           Survey* survey = nullptr) {
  return readPeaks(paths, options, centroid, report, survey);
}

inline void forEachRun(const std::vector<std::string>& paths, const InputOptions& options, Report& report,
                       Survey* survey, const std::function<void(Run&&)>& take) {
  forEachRun(paths, options, centroid, report, survey, take);
}

inline std::vector<Run> readRuns(const std::vector<std::string>& paths, const InputOptions& options, Report& report,
                                 Survey* survey = nullptr) {
  return readRuns(paths, options, centroid, report, survey);
}

inline Run readRun(const std::string& path, const InputOptions& options, Report& report) {
  return readRun(path, options, centroid, report);
}

inline std::unique_ptr<FeatureFile> readFeatureFile(const std::string& path, const InputOptions& options,
                                                    Report& report) {
  return readFeatureFile(path, options, centroid, report);
}

}  // namespace mixtura
