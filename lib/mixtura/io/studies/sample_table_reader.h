#pragma once

#include <mixtura/base/report.h>
#include <mixtura/study/design.h>

#include <string>

namespace mixtura {

/// Any table with one row for each sample. The columns `sample` and `file`, or else the first one, say which.
/// An empty path gives an empty table.
SampleTable readSampleTable(const std::string& path, Report& report);

}  // namespace mixtura
