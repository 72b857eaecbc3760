// The tables of other software, as data. To add one, add a row to known_layouts.cpp and one to docs/formats.md.
#pragma once

#include <mixtura/io/input_options.h>

#include <cstdint>
#include <span>
#include <string_view>

namespace mixtura {

/// What the rows of a table are.
enum class RowKind : std::uint8_t {
  Peaks,
  Features,    ///< chromatographic; a formula is an annotation that a few of them have
  Candidates,  ///< adjoining rows may be one peak with different formulas or names, and may then omit its m/z
};

/// Columns are named by their keys (ColumnName), as ColumnName::isAmong takes them, the best first. A key after `^` is
/// that of a cell in the title rows above the column. What a layout leaves empty is found by the usual names.
struct KnownLayout {
  std::string_view name;
  std::string_view known_by;  ///< several such lists, set apart by spaces; the table has a column of each
  RowKind rows = RowKind::Peaks;

  std::string_view id;
  std::string_view mz;
  bool has_neutral_masses = false;
  std::string_view rt;
  TimeUnit time_unit = TimeUnit::Auto;  ///< Auto: as the column's name says, or else judged by the values
  std::string_view formula;
  std::string_view polarity;  ///< columns that may tell it, by a word, a signed charge or an ion type

  // Where the samples are. If none of the first three finds any, they are the numbers that nothing explains.
  std::string_view sample_names;   ///< patterns of whole names in lower case, in which `*` is the sample
  std::string_view samples_after;  ///< the last column before them
  std::string_view samples_from;   ///< their first column
  std::string_view samples_until;  ///< the first column after them
  std::string_view peak_count;     ///< the samples are preceded by columns that share out this count among groups
  std::string_view no_samples;     ///< the program's own columns, beyond those that any table may have
  bool has_samples = true;         ///< false: numbers that nothing explains are not taken for samples

  /// Columns that do not pass through, because a copy for each sample's peak would dwarf the table.
  std::string_view left_out;
};

/// In the order in which they are tried.
std::span<const KnownLayout> knownLayouts();

}  // namespace mixtura
