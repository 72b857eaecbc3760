// The lists that the study tools look formulas and masses up in.
#pragma once

#include <mixtura/base/report.h>
#include <mixtura/study/annotation.h>
#include <mixtura/study/compound_classes.h>
#include <mixtura/study/transformations.h>

#include <string>
#include <vector>

namespace mixtura {

/// The table `class oc hc`. An empty path stands for the installed compound_classes.tsv.
CompoundClasses readCompoundClasses(const std::string& path, Report& report);

/// A table with neutral formulas, neutral masses or m/z, and any other columns. An empty path gives an empty list.
SuspectList readSuspects(const std::string& path, Report& report);

/// A table with formulas or masses, and perhaps names. An empty path stands for the installed transformations.tsv.
std::vector<Transformation> readTransformations(const std::string& path, Report& report);

}  // namespace mixtura
