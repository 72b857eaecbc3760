// Finds a table's columns by their names and by what their first rows hold.
#pragma once

#include <mixtura/io/table_reader.h>
#include <mixtura/io/text/column_names.h>

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace mixtura {

/// `keys` are as KnownLayout has them.
class InputColumns {
 public:
  /// The table must outlive this.
  explicit InputColumns(const TableReader& table);

  [[nodiscard]] const TableReader& table() const { return table_; }
  [[nodiscard]] std::size_t size() const { return names_.size(); }
  const ColumnName& operator[](std::size_t column) const { return names_[column]; }
  [[nodiscard]] ColumnProfile profile(std::size_t column) const { return table_.shape().profile(column); }

  [[nodiscard]] bool matches(std::size_t column, std::string_view keys) const;

  /// In the order of the keys.
  [[nodiscard]] std::vector<std::size_t> findAll(std::string_view keys) const;
  [[nodiscard]] std::optional<std::size_t> find(std::string_view keys) const;

  /// Whether it counts the atoms of an element, in a table that has such counts for C and H.
  [[nodiscard]] bool countsAtoms(std::size_t column) const;

  /// Whether it is known to hold something other than intensities: a mass, an error, a ratio, a running number.
  [[nodiscard]] bool isDescriptive(std::size_t column) const;

  /// Whether the name ends like that of a run or a peak list, such as `.mzML`.
  [[nodiscard]] bool isNamedAfterFile(std::size_t column) const;

 private:
  [[nodiscard]] bool holdsSmallCounts(std::size_t column) const;

  const TableReader& table_;
  std::vector<ColumnName> names_;
  std::vector<std::vector<ColumnName>> titles_;  ///< for each column, the cells above it that are not empty
  bool has_atom_counts_ = false;
};

/// The columns among `unused` that nothing explains and that hold numbers, or are empty beside those that do.
/// Where some are named after files, it is those alone.
std::vector<std::size_t> unexplainedColumns(const InputColumns& columns, std::span<const std::size_t> unused,
                                            std::string_view explained);

/// Whether the columns can be one sample's intensities each: they adjoin, and are neither negative nor far apart in
/// size.
bool resembleSamples(const InputColumns& columns, std::span<const std::size_t> candidates);

}  // namespace mixtura
