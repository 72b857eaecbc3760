// The chain of the single tools, from files to tests and the page. commands.cpp states the same chain as commands.
#pragma once

#include <mixtura/workflow/quality.h>

namespace mixtura::workflow {

/// All but the first may be null.
struct Outputs {
  const OutputFile* assignments = nullptr;
  const OutputFile* unassigned = nullptr;
  const OutputFile* statistics = nullptr;
  const OutputFile* differences = nullptr;
  const OutputFile* tests = nullptr;
  const OutputFile* quality = nullptr;
  const OutputFile* page = nullptr;
};

/// What a methods paragraph needs beyond the settings.
struct Findings {
  std::vector<SampleQuality> samples;
  std::vector<std::string> ions;  ///< of the formulas that were kept
  bool has_tests = false;
};

/// It takes the peaks out of the plan.
Findings runStudy(StudyPlan& plan, const Settings& settings, const Outputs& out, Report& report);

}  // namespace mixtura::workflow
