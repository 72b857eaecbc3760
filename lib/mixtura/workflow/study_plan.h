// The first pass over a study: every file is read, so that whatever is wrong shows before the long work.
#pragma once

#include <mixtura/base/report.h>
#include <mixtura/calibration/mass_calibration.h>
#include <mixtura/study/design.h>
#include <mixtura/workflow/settings.h>

#include <string>
#include <vector>

namespace mixtura::workflow {

struct PlannedFile {
  std::string path;
  Acquisition acquisition = Acquisition::List;
  std::vector<std::string> samples;  ///< as they are called in the results
  bool is_renamed = false;           ///< the file by itself would give other names
  PeakTable peaks;                   ///< of a list; runs are too large to keep, and are read again
};

struct StudyPlan {
  std::vector<PlannedFile> files;
  SampleTable sheet;
  Design design;  ///< of all samples, in the order of the files
  CalibrationOptions calibration;
  FilterOptions filter;
  double max_q_of_assigner = 1;  ///< 1 where blanks must keep their formulas until the filter

  [[nodiscard]] bool hasBlanks() const { return !filter.blanks.empty(); }
  [[nodiscard]] std::size_t samplesOf(Acquisition acquisition) const;
};

/// The Error names every file that cannot be used, and has the exit code of the first.
StudyPlan planStudy(const Settings& settings, Report& report);

}  // namespace mixtura::workflow
