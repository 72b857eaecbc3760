#pragma once

#include <mixtura/workflow/study_workflow.h>

#include <string>

namespace mixtura::workflow {

/// A paragraph for a paper, its references, and the commands. It names only steps that were taken.
std::string methodsText(const StudyPlan& plan, const Settings& settings, const Findings& findings,
                        const std::string& commands);

}  // namespace mixtura::workflow
