#pragma once

#include <mixtura/base/report.h>
#include <mixtura/evaluation/formula_filter.h>

namespace mixtura {

/// Says what each step removed, and warns where blanks took most of a sample's signal or replicates were too few.
void summarizeFilter(const AssignmentTable& table, const FilterOptions& options, const FilterResult& result,
                     Report& report);

}  // namespace mixtura
