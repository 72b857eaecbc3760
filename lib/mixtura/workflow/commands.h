// The workflow as commands of the single tools, for a POSIX shell.
#pragma once

#include <mixtura/openms/parameter.h>
#include <mixtura/workflow/study_plan.h>

#include <string>
#include <vector>

namespace mixtura::workflow {

/// The flags that the workflow shares with a single tool, as far as they depart from that tool's defaults.
struct SharedFlags {
  std::vector<Parameter> reading;
  std::vector<Parameter> library;
};

/// One command a line. They write into the current folder, and name the inputs as the user did.
std::string equivalentCommands(const StudyPlan& plan, const Settings& settings, const SharedFlags& shared);

}  // namespace mixtura::workflow
