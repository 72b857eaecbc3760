#pragma once

#include <mixtura/base/report.h>
#include <mixtura/chem/ion.h>
#include <mixtura/io/table_reader.h>
#include <mixtura/io/text/peak_layout.h>
#include <mixtura/model/stated_charges.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace mixtura {

inline constexpr double kMinMz = 1;

/// A larger m/z is a number whose decimal mark was lost.
inline constexpr double kMaxMz = 100'000;

/// Counts the lines that share a fault, and keeps the first few for a warning.
class LineTally {
 public:
  void add(std::size_t line, std::string_view cause);
  [[nodiscard]] std::size_t count() const { return count_; }

  /// `line 7 (cause), line 9 (cause) and 3 more`
  [[nodiscard]] std::string describe() const;

 private:
  std::size_t count_ = 0;
  std::vector<std::string> first_;
};

/// `Total`, `Mean` and the like, as people add them below a table.
bool isSummaryLabel(std::string_view cell);

/// Streams the rows of a table that hold a peak or feature. The others are counted and named at the end.
class PeakRows {
 public:
  PeakRows(TableReader& table, const PeakLayout& layout, Report& report);

  bool next();

  [[nodiscard]] double mz() const { return mz_; }

  /// Seconds; NaN where the row has no time.
  [[nodiscard]] double rt() const { return rt_; }

  /// One for a peak list; one for each sample of a wide table, 0 where it lacks the feature.
  [[nodiscard]] std::span<const double> intensities() const { return intensities_; }

  /// Of a peak list, as an index into samples().
  [[nodiscard]] std::uint32_t sample() const { return sample_; }

  /// Of a peak list, those seen so far.
  [[nodiscard]] const std::vector<std::string>& samples() const { return samples_; }

  [[nodiscard]] Polarity polarity() const;

  /// NaN where the cell holds no number. Text is counted and named at the end.
  double optionalNumber(std::size_t column);

 private:
  bool isSummaryRow();
  bool readMz();
  bool readIntensities();
  bool readTime();
  bool readSample();
  bool skip(std::size_t column, std::string_view what);
  void finish();

  TableReader& table_;
  const PeakLayout& layout_;
  Report& report_;
  double mz_ = 0;
  bool continues_peak_ = false;  ///< the row leaves empty what it shares with the one above
  double rt_;
  std::vector<double> intensities_;
  std::uint32_t sample_ = 0;
  std::vector<std::string> samples_;
  std::map<std::string, std::uint32_t, std::less<>> sample_indices_;
  std::size_t peaks_ = 0;
  LineTally skipped_;
  LineTally ignored_cells_;
};

}  // namespace mixtura
