#pragma once

#include <mixtura/evaluation/eic_groups.h>
#include <mixtura/io/results/annotation_tables.h>
#include <mixtura/io/results/statistics_writer.h>

namespace mixtura {

inline void writeEicTable(const Annotation& annotation, const IsomerOptions& options, const OutputFile& file,
                          const Report& report) {
  writeWholeEics(annotation, wholeEics(annotation.runs, annotation.table, options), file, report);
}

inline void writeWindowTables(const Annotation& annotation, std::span<const TimeWindow> windows, const OutputFile& file,
                              const Report& report) {
  writeEicsInWindows(annotation, eicsInWindows(annotation.runs, annotation.table, windows), file, report);
}

inline void writeWindowClasses(const Annotation& annotation, std::span<const TimeWindow> windows,
                               const OutputFile& file) {
  const std::vector<Profile> profiles = windowProfiles(annotation.runs, annotation.table, windows);
  writeClasses(profileLabels(annotation.runs, windows), classesOfProfiles(profiles, annotation.table.formulas), file);
}

inline void writeRunElements(const Annotation& annotation, const OutputFile& file) {
  const std::vector<Profile> profiles = windowProfiles(annotation.runs, annotation.table, {&kAllTimes, 1});
  writeElements(profileLabels(annotation.runs), elementsOfProfiles(profiles, annotation.table.formulas), file);
}

inline void writeTraces(const Annotation& annotation, const OutputFile& file) {
  writeGroupTraces(groupSignals(annotation.runs, annotation.table), file);
}

inline void writeAreas(const Annotation& annotation, const OutputFile& file) {
  writeGroupAreas(groupSignals(annotation.runs, annotation.table), file);
}

inline void writeIsomers(const Annotation& annotation, const IsomerOptions& options, const OutputFile& file) {
  writeIsomerPeaks(annotation.table, wholeEics(annotation.runs, annotation.table, options), file);
}

}  // namespace mixtura
