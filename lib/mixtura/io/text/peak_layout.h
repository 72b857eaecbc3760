// Which columns of a peak list or feature table hold what.
#pragma once

#include <mixtura/base/report.h>
#include <mixtura/chem/ion.h>
#include <mixtura/io/input_options.h>
#include <mixtura/io/table_reader.h>
#include <mixtura/io/text/wide_layouts.h>

#include <cstddef>
#include <optional>
#include <vector>

namespace mixtura {

struct PeakLayout {
  using Column = std::optional<std::size_t>;

  std::size_t mz = 0;
  Column intensity;                   ///< empty in a wide table, and in a list of masses alone
  std::vector<SampleColumn> samples;  ///< of a wide table
  Column rt;
  double seconds_per_time_unit = 1;
  Column id;
  Column sample;
  Column scan;
  Column sn;
  Column resolution;
  Column polarity;
  Column charge;
  Column signed_charge;  ///< tells the polarity

  Polarity claimed_polarity = Polarity::Unknown;  ///< by the title rows
  std::optional<double> declared_rows;            ///< likewise
  bool is_own = false;                            ///< Mixtura wrote it
  bool is_feature_table = false;
  bool has_long_rows = false;

  RowKind rows = RowKind::Peaks;
  Column formula;                           ///< if it is also `mz`, the table has no masses but those of its formulas
  bool has_clock_times = false;             ///< such as 0:05:30
  std::vector<std::size_t> polarity_hints;  ///< columns in which some cells tell the polarity
  std::vector<std::size_t> left_out;        ///< columns that do not pass through

  /// The columns that are none of the above, and so pass through.
  [[nodiscard]] std::vector<std::size_t> otherColumns(std::size_t width) const;
};

enum class Intensities : std::uint8_t {
  Required,
  Optional,    ///< the caller has no use for them
  OfFormulas,  ///< they may be lacking where every column of numbers is known to hold something else
};

/// Reports which columns it chose. Where the table leaves a doubt, the Error names the flag that settles it.
PeakLayout findPeakLayout(const TableReader& table, const InputOptions& options, Intensities intensities,
                          Report& report, std::string_view formula_column = {});

}  // namespace mixtura
