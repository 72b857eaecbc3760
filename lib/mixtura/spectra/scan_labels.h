// Mends the numbers and times by which the scans of a run are known.
#pragma once

#include <mixtura/base/report.h>
#include <mixtura/model/run.h>

namespace mixtura {

/// Scan numbers repeat where a file counts each of its scan functions or frames anew.
void makeNumbersDistinct(Run& run, Report& report);

/// Where only some scans lack a time, those without peaks are removed, and the others get one from their neighbours.
/// The scans must be in the order of the file.
void fillMissingTimes(Run& run, Report& report);

}  // namespace mixtura
