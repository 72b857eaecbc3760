#include <mixtura/base/selection.h>
#include <mixtura/base/text.h>
#include <mixtura/io/peak_list_reader.h>
#include <mixtura/io/table_reader.h>
#include <mixtura/io/text/column_names.h>
#include <mixtura/io/text/kendrick_matrix.h>
#include <mixtura/io/text/peak_layout.h>
#include <mixtura/io/text/peak_rows.h>
#include <mixtura/spectra/conversion.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>

namespace mixtura {
namespace {

constexpr double kMaxScan = 1e15;

/// Each sample's peaks get a copy of a feature table's other columns. This much leaves room on a laptop for the work.
constexpr double kMaxCopiedBytes = 1 << 30;

/// PetroOrg gives each symbol and count of a formula its own cell, all under the header's last name.
std::optional<std::size_t> spreadFormulaColumn(const TableReader& table) {
  const std::size_t formula = table.require("Molecular Formula");
  const bool is_last = std::ranges::all_of(std::span(table.header()).subspan(formula + 1), &std::string::empty);
  return is_last ? std::optional(formula) : std::nullopt;
}

std::string passedName(const TableReader& table, std::size_t column) {
  return table.header()[column].empty() ? fmt::format("column_{}", column + 1) : table.header()[column];
}

/// Gathers the columns that pass through.
class OtherColumns {
 public:
  OtherColumns(const TableReader& table, const PeakLayout& layout)
      : table_(table),
        spread_formula_(layout.has_long_rows ? spreadFormulaColumn(table) : std::nullopt),
        has_surplus_(layout.has_long_rows && !spread_formula_) {
    indices_ = layout.otherColumns(spread_formula_ ? *spread_formula_ + 1 : table.header().size());
    for (const std::size_t index : indices_) {
      columns_.emplace_back(passedName(table, index));
    }
  }

  void addRow() {
    for (std::size_t i = 0; i < indices_.size(); ++i) {
      if (indices_[i] == spread_formula_) {
        columns_[i].push_back(cellsFrom(indices_[i]));
      } else {
        columns_[i].push_back(table_.text(indices_[i]));
      }
    }
    if (has_surplus_) surplus_.push_back(cellsFrom(table_.header().size()));
  }

  /// Without the columns that have neither a name nor a value.
  std::vector<TextColumn> take() {
    std::vector<TextColumn> columns;
    for (std::size_t i = 0; i < indices_.size(); ++i) {
      if (!table_.header()[indices_[i]].empty() || hasValue(columns_[i])) columns.push_back(std::move(columns_[i]));
    }
    if (hasValue(surplus_)) columns.push_back(std::move(surplus_));
    return columns;
  }

 private:
  static bool hasValue(const TextColumn& column) {
    for (std::size_t row = 0; row < column.size(); ++row) {
      if (!column[row].empty()) return true;
    }
    return false;
  }

  [[nodiscard]] std::string cellsFrom(std::size_t first) const {
    std::vector<std::string> cells;
    for (std::size_t column = first, end = table_.width(); column < end; ++column)
      cells.emplace_back(table_.text(column));
    return join(cells, ",");
  }

  const TableReader& table_;
  std::optional<std::size_t> spread_formula_;
  bool has_surplus_;
  std::vector<std::size_t> indices_;
  std::vector<TextColumn> columns_;
  TextColumn surplus_{"surplus_cells"};
};

TextColumn runningNumbers(std::size_t count) {
  TextColumn numbers("peak_id");
  for (std::size_t number = 1; number <= count; ++number) numbers.push_back(std::to_string(number));
  return numbers;
}

/// A peak_id names one peak of a sample, or one peak in each scan. Rows with one m/z are one peak if `rows_may_repeat`.
bool idsAreDistinct(const PeakTable& peaks, bool rows_may_repeat) {
  const auto key = [&](std::size_t peak) {
    const std::string_view id = peaks.peak_id[peak];
    return std::tuple(peaks.sample[peak], id.size(), id, peaks.scan.empty() ? kNoScan : peaks.scan[peak]);
  };
  std::vector<std::uint32_t> order(peaks.size());
  std::iota(order.begin(), order.end(), 0);
  if (!std::ranges::is_sorted(order, {}, key)) std::ranges::sort(order, {}, key);
  const auto clash = [&](std::size_t a, std::size_t b) {
    return key(a) == key(b) && !(rows_may_repeat && peaks.mz[a] == peaks.mz[b]);
  };
  return std::ranges::adjacent_find(order, clash) == order.end() &&
         std::ranges::none_of(order, [&](std::size_t peak) { return peaks.peak_id[peak].empty(); });
}

void renumberClashingIds(PeakTable& peaks, bool rows_may_repeat, const std::string& path, Report& report) {
  if (idsAreDistinct(peaks, rows_may_repeat)) return;
  report.warn(
      "'{}': some peak ids are empty or repeated within a sample, so the peaks were numbered afresh. "
      "The file's ids are in the column input_peak_id.",
      path);
  peaks.extra.push_back(std::exchange(peaks.peak_id, runningNumbers(peaks.size())));
}

/// CoreMS, PetroOrg and Formularity list each m/z before and after their calibration.
void mentionCalibratedMz(const PeakTable& peaks, const std::string& path, Report& report) {
  for (const TextColumn& column : peaks.extra) {
    if (!ColumnName(column.name()).isCalibratedMz()) continue;
    for (std::size_t peak = 0; peak < peaks.size(); ++peak) {
      if (parseNumber(column[peak]).value_or(peaks.mz[peak]) == peaks.mz[peak]) continue;
      report.warn("'{}' also has calibrated m/z, which were not used. To use them, set -mz_column '{}'.", path,
                  column.name());
      return;
    }
  }
}

std::int64_t readScan(const TableReader& table, std::size_t column) {
  const double scan = table.number(column);
  if (std::isnan(scan)) return kNoScan;
  if (scan < 0 || scan > kMaxScan || scan != std::floor(scan)) {
    table.reject(
        fmt::format("{} in column {} is not a scan number.", quoteCell(table.text(column)), table.label(column)));
  }
  return static_cast<std::int64_t>(scan);
}

template <class Value, class IsMissing>
void dropIfAllMissing(std::vector<Value>& column, IsMissing is_missing) {
  if (std::ranges::all_of(column, is_missing)) column = std::vector<Value>();
}

void dropEmptyColumns(PeakTable& peaks) {
  for (auto* column : {&peaks.rt, &peaks.sn, &peaks.resolution}) {
    dropIfAllMissing(*column, [](double value) { return std::isnan(value); });
  }
  dropIfAllMissing(peaks.scan, [](std::int64_t scan) { return scan == kNoScan; });
  dropIfAllMissing(peaks.polarity, [](Polarity polarity) { return polarity == Polarity::Unknown; });
}

/// The rows of a table that hold a peak. In a wide table they stand for all samples.
struct ListedRows {
  PeakTable peaks;
  std::vector<double> intensities;  ///< row by row, as PeakRows gives them
  std::vector<std::size_t> lines;

  /// As in a table of assignments, which has a row for each formula of a peak.
  [[nodiscard]] bool endsWith(const PeakRows& row, std::string_view id, std::int64_t scan) const {
    if (peaks.size() == 0 || peaks.mz.back() != row.mz() || peaks.sample.back() != row.sample()) return false;
    const bool is_same = id.empty() ? peaks.rt.empty() || !std::islessgreater(peaks.rt.back(), row.rt())
                                    : peaks.peak_id[peaks.size() - 1] == id;
    return is_same && (peaks.scan.empty() || peaks.scan.back() == scan) &&
           std::ranges::equal(std::span(intensities).last(row.intensities().size()), row.intensities());
  }
};

ListedRows readListedRows(TableReader& table, const PeakLayout& layout, bool rows_may_repeat, Report& report) {
  ListedRows listed;
  PeakTable& peaks = listed.peaks;
  PeakRows rows(table, layout, report);
  OtherColumns others(table, layout);
  const bool is_wide = !layout.samples.empty();
  const bool tells_polarity = layout.polarity || layout.signed_charge || !layout.polarity_hints.empty() ||
                              layout.claimed_polarity != Polarity::Unknown;
  std::size_t repeats = 0;
  while (rows.next()) {
    const std::int64_t scan = layout.scan ? readScan(table, *layout.scan) : kNoScan;
    const std::string_view id = layout.id ? table.row()[*layout.id] : "";
    if (!rows_may_repeat && (!id.empty() || layout.rows == RowKind::Candidates) && listed.endsWith(rows, id, scan)) {
      ++repeats;
      continue;
    }
    const bool is_numbered = id.empty() && (is_wide || !layout.id);
    is_numbered ? peaks.peak_id.push_back(std::to_string(peaks.size() + 1)) : peaks.peak_id.push_back(id);
    peaks.sample.push_back(rows.sample());
    peaks.mz.push_back(rows.mz());
    for (const double intensity : rows.intensities()) listed.intensities.push_back(intensity);
    if (rows_may_repeat) listed.lines.push_back(table.line());
    if (layout.scan) peaks.scan.push_back(scan);
    if (layout.rt) peaks.rt.push_back(rows.rt());
    if (tells_polarity) peaks.polarity.push_back(rows.polarity());
    if (layout.sn) peaks.sn.push_back(rows.optionalNumber(*layout.sn));
    if (layout.resolution) peaks.resolution.push_back(rows.optionalNumber(*layout.resolution));
    others.addRow();
  }
  if (repeats > 0) report.note("{}: {} rows repeat the peak above them and were left out", table.path(), repeats);
  peaks.samples = rows.samples();
  peaks.extra = others.take();
  dropEmptyColumns(peaks);
  return listed;
}

/// Keeps the charge and the formula.
void limitCopies(ListedRows& listed, const std::string& formula_column, const std::string& path, Report& report) {
  PeakTable& peaks = listed.peaks;
  double bytes = 0;
  for (const TextColumn& column : peaks.extra) {
    for (std::size_t row = 0; row < column.size(); ++row)
      bytes += static_cast<double>(column[row].size() + sizeof(std::size_t));
  }
  const auto present = std::ranges::count_if(listed.intensities, [](double intensity) { return intensity > 0; });
  if (bytes * static_cast<double>(present) <= kMaxCopiedBytes * static_cast<double>(peaks.size())) return;
  std::erase_if(peaks.extra, [&](const TextColumn& column) {
    return column.name() != formula_column && !ColumnName(column.name()).rankAs(ColumnRole::Charge);
  });
  report.warn(
      "'{}': its other columns are too large to be copied to each of {} peaks. Join them to the result by peak_id.",
      path, present);
}

/// Gives each sample the rows in which it has an intensity.
void spreadOverSamples(ListedRows& listed) {
  PeakTable& peaks = listed.peaks;
  std::vector<std::size_t> rows;
  std::vector<std::uint32_t> samples;
  std::vector<double> intensities;
  for (std::uint32_t sample = 0; sample < peaks.samples.size(); ++sample) {
    for (std::size_t row = 0; row < peaks.size(); ++row) {
      const double intensity = listed.intensities[row * peaks.samples.size() + sample];
      if (!(intensity > 0)) continue;
      rows.push_back(row);
      samples.push_back(sample);
      intensities.push_back(intensity);
    }
  }
  selectPeaks(peaks, rows);
  selectRows(listed.lines, rows);
  peaks.sample = std::move(samples);
  listed.intensities = std::move(intensities);
}

StatedPeaks readPeakRows(const std::string& path, const InputOptions& options, Intensities intensities,
                         std::string_view formula_column, Report& report) {
  TableReader table(path, options.text, report, options.mz_column);
  if (options.mz_column.empty() && isKendrickMatrix(table))
    return {.peaks = peaksOfFeatures(readKendrickMatrix(table, options, report))};

  const bool has_formulas = intensities == Intensities::OfFormulas;
  const PeakLayout layout = findPeakLayout(table, options, intensities, report, formula_column);
  StatedPeaks stated{.formula_column = layout.formula ? passedName(table, *layout.formula) : "",
                     .has_annotations = layout.rows != RowKind::Peaks && !layout.samples.empty(),
                     .has_neutral_masses = layout.claimed_polarity == Polarity::Neutral};
  ListedRows listed = readListedRows(table, layout, has_formulas, report);
  if (layout.id) renumberClashingIds(listed.peaks, has_formulas, path, report);
  if (!layout.is_own && options.mz_column.empty()) mentionCalibratedMz(listed.peaks, path, report);
  if (layout.is_feature_table) limitCopies(listed, stated.formula_column, path, report);
  if (!layout.samples.empty()) spreadOverSamples(listed);
  stated.peaks = std::move(listed.peaks);
  stated.peaks.intensity = std::move(listed.intensities);
  stated.lines = std::move(listed.lines);
  return stated;
}

}  // namespace

PeakTable readPeakList(const std::string& path, const InputOptions& options, Report& report) {
  return readPeakRows(path, options, Intensities::Required, "", report).peaks;
}

PeakTable readAssignedPeakList(const std::string& path, const InputOptions& options, Report& report) {
  return readStatedPeaks(path, options, "", report).peaks;
}

StatedPeaks readStatedPeaks(const std::string& path, const InputOptions& options, std::string_view formula_column,
                            Report& report) {
  return readPeakRows(path, options, Intensities::OfFormulas, formula_column, report);
}

bool isFeatureTable(const std::string& path, const TextOptions& options) {
  Report unheard;
  const TableReader table(path, options, unheard);
  if (isKendrickMatrix(table)) return true;
  const auto layout = findWideLayout(table, {});
  return layout && layout->is_feature_table && !table.find("peak_id");
}

PeakTable peaksOfFeatures(const FeatureTable& features, const std::vector<TextColumn>& passed_through) {
  PeakTable peaks;
  for (const TextColumn& column : passed_through) peaks.extra.emplace_back(column.name());
  for (std::size_t sample = 0; sample < features.samples.size(); ++sample) {
    peaks.samples.push_back(features.samples[sample]);
    for (std::size_t feature = 0; feature < features.size(); ++feature) {
      if (!(features.intensity(feature, sample) > 0)) continue;
      peaks.sample.push_back(sample);
      peaks.peak_id.push_back(features.id[feature]);
      peaks.mz.push_back(features.mz[feature]);
      peaks.intensity.push_back(features.intensity(feature, sample));
      if (!features.rt.empty()) peaks.rt.push_back(features.rt[feature]);
      for (std::size_t i = 0; i < passed_through.size(); ++i) peaks.extra[i].push_back(passed_through[i][feature]);
    }
  }
  if (features.polarity != Polarity::Unknown) peaks.polarity.assign(peaks.size(), features.polarity);
  return peaks;
}

}  // namespace mixtura
