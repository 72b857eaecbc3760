// The input files of MixtureExplorer and MixturePlotter, recognised by their columns.
#pragma once

#include <mixtura/base/report.h>
#include <mixtura/figures/catalogue.h>
#include <mixtura/figures/table.h>
#include <mixtura/io/input_options.h>
#include <mixtura/study/design.h>

#include <deque>
#include <functional>
#include <string>
#include <vector>

namespace mixtura::figures {

struct InputSummary {
  std::string name;  ///< without its folder
  std::string kind;  ///< the table that it went into
  std::size_t rows = 0;
};

/// One table for each kind of input. Every table has the columns `sample` and `source` (its file).
struct Dataset {
  std::deque<Table> tables;
  std::vector<InputSummary> inputs;
  std::vector<std::string> warnings;  ///< that whoever looks at the figures should know
  Design design;
  std::deque<Column> design_columns;  ///< with one value for each sample of the design
  std::string group;                  ///< the design's column of groups; may be empty

  [[nodiscard]] const Table* find(std::string_view kind) const;
  [[nodiscard]] Table* find(std::string_view kind);
};

struct ReadOptions {
  TextOptions text;
  std::function<bool(const std::string&)> wants_column;  ///< all columns are kept where this is empty
  std::vector<std::string> names;                        ///< to show in place of the files' own, if any
};

/// Files of one kind become one table. A file of no known kind is a table by itself, named after the file.
Dataset readDataset(const std::vector<std::string>& paths, const Catalogue& catalogue, const ReadOptions& options,
                    Report& report);

/// The columns that the figure lacks; all of them where its table is not there.
std::vector<std::string> missingColumns(const Figure& figure, const Dataset& dataset);

/// The best alternative of that name which the data allow, or null.
const Figure* findDrawable(std::string_view name, const Catalogue& catalogue, const Dataset& dataset);

/// The same for every name, in the catalogue's order.
std::vector<Figure> drawableFigures(const Catalogue& catalogue, const Dataset& dataset);

/// A sentence that names the table and the columns that a figure lacks.
std::string explainMissing(const Figure& figure, const Catalogue& catalogue, const Dataset& dataset);

/// The alternative of that name which lacks least.
const Figure& nearestAlternative(std::string_view name, const Catalogue& catalogue, const Dataset& dataset);

}  // namespace mixtura::figures
