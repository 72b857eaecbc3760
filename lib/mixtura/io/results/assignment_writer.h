#pragma once

#include <mixtura/formula/chemistry_summary.h>
#include <mixtura/io/assigned_study.h>
#include <mixtura/io/output_file.h>
#include <mixtura/io/results/assignment_export.h>

#include <vector>

namespace mixtura {

/// One row for each assignment, by sample and m/z.
void writeAssignments(const AssignedStudy& study, const OutputFile& file, const Report& report);

/// One row for each peak without a formula, with the reason.
void writeUnassignedPeaks(const AssignedStudy& study, const OutputFile& file);

/// For the OpenMS formats. Unscored matches come in order of their mass error.
std::vector<ExportedAssignment> exportAssignments(const AssignedStudy& study);

void writeClassSummary(const std::vector<ClassSummary>& classes, const OutputFile& file);

}  // namespace mixtura
