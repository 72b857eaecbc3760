// The flags that the polymer tools share.
#pragma once

#include <mixtura/kendrick/filter.h>
#include <mixtura/openms/tool.h>
#include <mixtura/trends/peak_selection.h>

#include <string>
#include <vector>

namespace mixtura {

/// The units that the user named or that RepeatUnitFinder found.
struct UnitSelection {
  std::vector<std::string> names;
  std::string found_path;
  int max_found = 5;
  std::string catalogue_path;

  [[nodiscard]] bool empty() const { return names.empty() && found_path.empty(); }

  /// The named units, then the found ones, each once.
  [[nodiscard]] std::vector<RepeatUnit> resolve(std::span<const RepeatUnit> catalogue, Report& report) const;
};

/// Declares -unit_table.
void declareUnitCatalogue(Tool& tool, std::string& path);

/// Declares the list `flag`, -in_units, -max_units and -unit_table. `without` says what happens where none is given.
void declareUnitSelection(Tool& tool, const std::string& flag, const std::string& without, UnitSelection& selection);

void declareKendrickOptions(Tool& tool, KendrickOptions& options);

/// Declares -top_n and -threshold.
void declarePeakSelection(Tool& tool, PeakSelection& selection);

}  // namespace mixtura
