#pragma once

#include <mixtura/formula/library_rules.h>
#include <mixtura/openms/tool.h>

namespace mixtura {

/// Declares -library, -elements, -mass_min, -mass_max and a flag for each rule.
void declareLibraryFlags(Tool& tool, LibraryRules& rules);

}  // namespace mixtura
