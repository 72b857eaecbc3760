// What figures need beyond the columns of the input files.
#pragma once

#include <mixtura/figures/dataset.h>
#include <mixtura/io/columns.h>

#include <optional>
#include <string>

namespace mixtura::figures {

struct DeriveOptions {
  std::string kendrick_name = "CH2";
  double kendrick_mass = 14.01565006446;
  int kendrick_divisor = 1;  ///< above 1 for a fractional base
  std::optional<double> rt_min;
  std::optional<double> rt_max;
  std::function<bool(const std::string&)> wants_column = [](const std::string&) { return true; };
};

/// Adds what follows from the formulas, relative intensities, Kendrick coordinates and the intensity within the time
/// window, and joins EIC points to assignments. Annotated EICs or points stand in where no assignments were given.
///
/// Assignments, points and their mass list get the column `peak_key`, a small number that is equal for one peak of one
/// sample.
void deriveColumns(Dataset& dataset, const DeriveOptions& options);

/// Adds the tree, the NMDS and the PCA of the assignments, where they were not given and there are enough samples.
/// Only the rows that meet the conditions count.
void deriveStatistics(Dataset& dataset, const Conditions& where = {});

/// The assignments with a formula and an intensity that meet the conditions.
Rows measuredRows(const Table& assignments, const Conditions& where);

/// Adds a tool's table as if it had been read.
void addTable(Dataset& dataset, const char* kind, const ResultTable& result);

/// Whether the figure of that name, or `all`, could use those tables.
bool needsStatistics(const std::string& name, const Catalogue& catalogue);

/// The columns that these functions read.
const std::vector<std::string>& columnsDerivedFrom();

}  // namespace mixtura::figures
