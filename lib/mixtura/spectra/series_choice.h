#pragma once

#include <mixtura/base/report.h>
#include <mixtura/model/run.h>

#include <span>
#include <string>

namespace mixtura {

/// Lists the series in the report, and removes those that are not `wanted`, by their numbers from 1. If none is named,
/// it removes those of a lesser analyser and those that repeat another with fragments or a lock mass.
void chooseSeries(Run& run, std::span<const std::string> wanted, Report& report);

}  // namespace mixtura
