// What the user knows of the samples: the sample table, and its rows put in the order of the data's samples.
#pragma once

#include <mixtura/base/name_list.h>
#include <mixtura/base/report.h>
#include <mixtura/evaluation/formula_filter.h>
#include <mixtura/model/dictionary.h>

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace mixtura {

struct DesignColumn {
  std::string name;
  std::vector<std::string> cells;  ///< empty for a missing value
  std::vector<double> numbers;     ///< the same with NaN for a missing value; none unless all the others are numbers
};

/// One row for each sample.
struct SampleTable {
  std::string path;                   ///< for messages
  std::vector<std::string> names;     ///< distinct; without a name of its own, a row has its file's
  std::vector<std::string> files;     ///< as written; empty for a row that names none
  std::vector<DesignColumn> columns;  ///< all but those two

  /// The row that names an input file, with or without its folder and extension.
  [[nodiscard]] std::optional<std::size_t> rowOfFile(std::string_view file) const;

  /// The row of that name, or else that of the file after which the sample is called.
  [[nodiscard]] std::optional<std::size_t> rowOfSample(std::string_view sample) const;
};

/// The sample table's columns with one cell for each sample of the data. A sample without a row has missing values.
struct Design {
  std::string path;
  std::vector<std::string> samples;
  std::vector<DesignColumn> columns;
  std::vector<bool> is_blank;

  /// Letter case counts only where it tells two columns apart. An unknown name is an Error (IllegalParameter).
  [[nodiscard]] const DesignColumn& column(std::string_view name) const;

  /// As column, but one that holds text is an Error too.
  [[nodiscard]] std::span<const double> numbers(std::string_view name) const;

  /// The design of some of the samples.
  [[nodiscard]] Design select(std::span<const std::size_t> chosen) const;
};

/// Warns of samples without a row and of rows without a sample. Where there are both and none match, that is an Error
/// (Incompatible). A table that was never read gives a design without columns, and no warning.
Design matchSamples(const SampleTable& table, std::vector<std::string> samples, Report& report);
Design matchSamples(const SampleTable& table, const Dictionary& samples, Report& report);

inline constexpr std::uint32_t kNoGroup = UINT32_MAX;

struct Groups {
  std::vector<std::string> names;        ///< in ascending order, as numbers where the column has numbers
  std::vector<std::uint32_t> of_sample;  ///< kNoGroup for a blank and for a missing value
  std::vector<std::size_t> sizes;
};

Groups groupsOf(const Design& design, std::string_view column);

/// Adds the design's blanks to the filter, and its sets of replicates where `replicate_column` is not empty.
void applyDesign(const Design& design, std::string_view replicate_column, FilterOptions& options);

}  // namespace mixtura
