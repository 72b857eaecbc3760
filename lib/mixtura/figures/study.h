// What figures know of a study: the columns of its sample table, and the differences between its groups.
#pragma once

#include <mixtura/figures/dataset.h>

#include <string>

namespace mixtura::figures {

/// The copy of the -group column, by which the catalogue draws groups whatever the user calls them.
inline constexpr const char* kGroupColumn = "study_group";

struct DesignOptions {
  SampleTable sheet;
  std::string group;
};

/// Gives every table of samples the sheet's columns. A name that means something else already gets `sample_` in front.
void addDesign(Dataset& dataset, const DesignOptions& options, const Catalogue& catalogue, Report& report);

/// The same columns for a table that is made later.
void joinDesign(Table& table, const Dataset& dataset);

/// Adds the compound and aromaticity classes to assignments that have not been annotated.
void deriveClasses(Dataset& dataset, Report& report);

/// Where there are groups, but no table of GroupComparison, this makes one with that tool's defaults from the rows that
/// meet the conditions. Either table gets the columns that its figures draw.
void deriveDifferences(Dataset& dataset, const Conditions& where, Report& report);

}  // namespace mixtura::figures
