// The names that instruments, programs and people give to the columns of a peak list.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace mixtura {

enum class ColumnRole : std::uint8_t {
  Mz,
  Intensity,
  Time,
  Sample,
  PeakId,
  Scan,
  SignalToNoise,
  Resolution,
  Polarity,
  Charge
};

/// A column's name in lower case, without spaces and punctuation.
struct ColumnName {
  std::string key;   ///< `RT [min]` gives `rt`
  std::string unit;  ///< what stood in brackets

  explicit ColumnName(std::string_view name);

  /// Empty where the name does not stand for the role. Of several columns that do, the lowest rank is meant.
  [[nodiscard]] std::optional<int> rankAs(ColumnRole role) const;

  /// Of a time, where the name tells its unit.
  [[nodiscard]] std::optional<double> secondsPerUnit() const;

  /// Whether it stands for any role.
  [[nodiscard]] bool isKnown() const;

  /// Whether the key is one of `keys`, which are set apart by `|` and may hold the wildcard `*`.
  [[nodiscard]] bool isAmong(std::string_view keys) const;

  [[nodiscard]] bool isCalibratedMz() const;
  [[nodiscard]] bool isNeutralMass() const;
};

struct MatrixHeading {
  double mz;
  double minutes;
};

/// Reads `mz;RT`, the name of a column in the matrix of the Kendrick mass filter.
std::optional<MatrixHeading> parseMatrixHeading(std::string_view name);

}  // namespace mixtura
