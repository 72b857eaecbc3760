#pragma once

#include <mixtura/base/report.h>
#include <mixtura/io/input_options.h>
#include <mixtura/model/reference_ion.h>

#include <string>
#include <vector>

namespace mixtura {

/// A Bruker reference list (`.ref`: name, m/z, charge, formula), any table with an m/z column, or bare m/z values.
std::vector<ReferenceIon> readCalibrants(const std::string& path, const TextOptions& options, Report& report,
                                         const std::string& mz_column = "");

}  // namespace mixtura
