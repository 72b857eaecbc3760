// Matches a table to the known layouts, most of which have a column of intensities for each sample.
#pragma once

#include <mixtura/io/input_options.h>
#include <mixtura/io/table_reader.h>
#include <mixtura/io/text/known_layouts.h>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace mixtura {

struct SampleColumn {
  std::size_t column;
  std::string name;
};

/// Columns that a layout leaves open are found by their names.
struct WideLayout {
  std::string_view name;
  std::optional<std::size_t> id;
  std::optional<std::size_t> mz;
  std::optional<std::size_t> rt;
  TimeUnit time_unit = TimeUnit::Auto;
  std::vector<SampleColumn> samples;
  bool is_feature_table = true;             ///< from a program that finds chromatographic features
  KnownLayout known{.has_samples = false};  ///< the row of knownLayouts() that matched
};

/// Recognises the known layouts, and follows `-intensity_columns`.
std::optional<WideLayout> findWideLayout(const TableReader& table, const InputOptions& options);

/// Whether Mixtura's tools give that name to what they add to a table, so that it is no sample.
bool isAddedByMixtura(std::string_view name);

}  // namespace mixtura
