// From the planned files to one table with a mass list for each sample.
#pragma once

#include <mixtura/workflow/scratch.h>
#include <mixtura/workflow/study_plan.h>

namespace mixtura::workflow {

/// Whether the page shows the scans of the study's GC or LC runs. Those of many runs are more than a browser holds.
bool pageShowsScans(const StudyPlan& plan);

/// Averages infusions, and links the peaks of GC and LC runs once their drift is gone. It takes the lists' peaks out
/// of the plan.
PeakTable makeMassLists(StudyPlan& plan, const Settings& settings, bool has_page, Scratch& scratch, Report& report);

}  // namespace mixtura::workflow
