// The flags that the tools which know a study's design have in common.
#pragma once

#include <mixtura/flags/input_flags.h>

#include <string>

namespace mixtura {

/// Declares -in_samples.
inline Parameter& declareSampleTable(Tool& tool, std::string& path) {
  return tool.input("in_samples", path, kTableInputFormats,
                    "Sample table: one row a sample, with its name in the column sample or its file in the column "
                    "file, blank in the column type for a blank, and any columns of your own");
}

/// Declares -in_compound_classes.
inline void declareCompoundClasses(Tool& tool, std::string& path) {
  tool.input("in_compound_classes", path, kTableInputFormats,
             "Limits of the compound classes, with the columns class, oc and hc; by default those of Bailey et al. "
             "2017")
      .advanced();
}

}  // namespace mixtura
