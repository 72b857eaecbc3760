#include <mixtura/base/error.h>
#include <mixtura/base/text.h>
#include <mixtura/io/input_file.h>
#include <mixtura/io/sample_names.h>
#include <mixtura/io/stated_formulas.h>
#include <mixtura/io/text/cell_number.h>
#include <mixtura/io/text/peak_rows.h>

#include <algorithm>
#include <cmath>

namespace mixtura {
namespace {

constexpr std::size_t kLinesNamed = 5;

bool isOneOf(std::string_view cell, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words,
                             [&](auto word) { return cell.size() == word.size() && equalIgnoringCase(cell, word); });
}

std::optional<Polarity> parsePolarity(std::string_view cell) {
  if (isOneOf(cell, {"negative", "neg", "-", "-1", "\u2212"})) return Polarity::Negative;
  if (isOneOf(cell, {"positive", "pos", "+", "+1", "1"})) return Polarity::Positive;
  if (isOneOf(cell, {"neutral"})) return Polarity::Neutral;
  if (isOneOf(cell, {"unknown", "any"}) || isMissingValue(cell)) return Polarity::Unknown;
  return std::nullopt;
}

/// Of a word, a signed charge or an ion type. A charge without a sign tells nothing.
Polarity polarityOfHint(std::string_view cell) {
  if (cell.size() < 2) return Polarity::Unknown;
  if (const auto polarity = parsePolarity(cell)) return *polarity;
  const char sign = cell.starts_with('-') && parseCharge(cell) ? '-' : cell.back();
  return sign == '+' ? Polarity::Positive : sign == '-' ? Polarity::Negative : Polarity::Unknown;
}

}  // namespace

void LineTally::add(std::size_t line, std::string_view cause) {
  if (++count_ <= kLinesNamed) first_.push_back(fmt::format("line {} ({})", line, cause));
}

std::string LineTally::describe() const {
  return join(first_, ", ") + (count_ > first_.size() ? fmt::format(" and {} more", count_ - first_.size()) : "");
}

bool isSummaryLabel(std::string_view cell) {
  return isOneOf(cell, {"total", "sum", "mean", "average", "median"});
}

PeakRows::PeakRows(TableReader& table, const PeakLayout& layout, Report& report)
    : table_(table),
      layout_(layout),
      report_(report),
      rt_(NAN),
      intensities_(std::max<std::size_t>(layout.samples.size(), 1), 1) {
  if (layout.has_long_rows) table.allowLongRows();
  SampleNamer namer;
  for (const SampleColumn& sample : layout.samples)
    namer.rename(samples_.emplace_back(sample.name), table.path(), report);
  if (samples_.empty() && !layout.sample) samples_.push_back(fileStem(table.path()));
}

bool PeakRows::next() {
  while (table_.next()) {
    if (!isSummaryRow() && readMz() && readIntensities() && readTime() && readSample()) {
      ++peaks_;
      return true;
    }
  }
  finish();
  return false;
}

bool PeakRows::skip(std::size_t column, std::string_view what) {
  const std::string_view cell = table_.row()[column];
  skipped_.add(table_.line(),
               cell.empty() ? fmt::format("no {}", what) : fmt::format("{} is no {}", quoteCell(cell), what));
  return false;
}

/// A row of totals would pass for a peak where its label stands in a column of running numbers.
bool PeakRows::isSummaryRow() {
  const std::string_view label = table_.row()[0];
  if (layout_.is_own || layout_.sample == 0 || !isSummaryLabel(label)) return false;
  skipped_.add(table_.line(), quoteCell(label) + " is no peak");
  return true;
}

bool PeakRows::readMz() {
  const std::string_view cell = table_.row()[layout_.mz];
  if (layout_.mz == layout_.formula) {
    mz_ = parseStatedFormula(cell.substr(0, cell.find_first_of("|;"))).value_or(Formula()).mass();
    return (mz_ >= kMinMz && mz_ <= kMaxMz) || skip(layout_.mz, "formula");
  }
  continues_peak_ = layout_.rows == RowKind::Candidates && layout_.samples.empty() && cell.empty() && mz_ >= kMinMz;
  if (continues_peak_) return true;
  mz_ = table_.tryNumber(layout_.mz).value_or(NAN);
  if (mz_ > kMaxMz) {
    table_.reject(
        fmt::format("the m/z {} is above the limit of {}. Check -mz_column and -decimal_mark; a spreadsheet "
                    "may have taken the decimal mark for a thousands separator.",
                    quoteCell(table_.row()[layout_.mz]), kMaxMz));
  }
  return mz_ >= kMinMz || skip(layout_.mz, "m/z");
}

bool PeakRows::readIntensities() {
  if (layout_.intensity) {
    if (continues_peak_ && table_.row()[*layout_.intensity].empty())
      return intensities_[0] >= 0 || skip(*layout_.intensity, "intensity");
    intensities_[0] = table_.tryNumber(*layout_.intensity).value_or(NAN);
    return intensities_[0] >= 0 || skip(*layout_.intensity, "intensity");
  }
  for (std::size_t sample = 0; sample < layout_.samples.size(); ++sample) {
    const std::size_t column = layout_.samples[sample].column;
    const double value = optionalNumber(column);
    if (value < 0) ignored_cells_.add(table_.line(), "a negative intensity in column " + table_.label(column));
    intensities_[sample] = value > 0 ? value : 0;
  }
  return true;
}

bool PeakRows::readTime() {
  if (!layout_.rt) return true;
  const std::string_view cell = table_.row()[*layout_.rt];
  if (continues_peak_ && cell.empty()) return true;
  std::optional<double> time;
  if (layout_.has_clock_times) {
    time = isMissingValue(cell) ? NAN : parseClockTime(cell);
  } else {
    time = layout_.rows == RowKind::Candidates ? optionalNumber(*layout_.rt) : table_.tryNumber(*layout_.rt);
  }
  rt_ = time.value_or(NAN) * layout_.seconds_per_time_unit;
  const bool may_lack_time = !layout_.is_feature_table && time && std::isnan(*time);
  return std::isfinite(rt_) || may_lack_time || skip(*layout_.rt, "time");
}

bool PeakRows::readSample() {
  if (!layout_.sample) return true;
  const std::string_view name = table_.row()[*layout_.sample];
  if (!samples_.empty() && samples_[sample_] == name) return true;
  if (name.empty())
    table_.reject("the row names no sample. Fill in every row of column " + table_.label(*layout_.sample) + ".");
  auto known = sample_indices_.find(name);
  if (known == sample_indices_.end()) {
    known = sample_indices_.emplace(name, samples_.size()).first;
    samples_.emplace_back(name);
  }
  sample_ = known->second;
  return true;
}

Polarity PeakRows::polarity() const {
  if (layout_.polarity) {
    const std::string_view cell = table_.row()[*layout_.polarity];
    if (const auto polarity = parsePolarity(cell)) return *polarity;
    table_.reject(fmt::format("{} is not a polarity. Write positive or negative.", quoteCell(cell)));
  }
  for (const std::size_t column : layout_.polarity_hints) {
    if (const Polarity hint = polarityOfHint(table_.row()[column]); hint != Polarity::Unknown) return hint;
  }
  const int charge = layout_.signed_charge ? parseCharge(table_.text(*layout_.signed_charge)).value_or(0) : 0;
  if (charge == 0) return layout_.claimed_polarity;
  return charge > 0 ? Polarity::Positive : Polarity::Negative;
}

double PeakRows::optionalNumber(std::size_t column) {
  if (const auto value = table_.tryNumber(column)) return *value;
  ignored_cells_.add(table_.line(),
                     fmt::format("{} in column {}", quoteCell(table_.row()[column]), table_.label(column)));
  return NAN;
}

void PeakRows::finish() {
  const std::string& path = table_.path();
  if (peaks_ == 0 && skipped_.count() > 0) {
    fail(Fault::Corrupt, "No row of '{}' holds a peak: {}. Check -mz_column and -intensity_column.", path,
         skipped_.describe());
  }
  if (peaks_ == 0 && !layout_.is_own && layout_.samples.empty())
    fail(Fault::Empty, "'{}' has a header but no peaks.", path);
  if (skipped_.count() > 0) {
    report_.warn("'{}': skipped {} of {} rows: {}.", path, skipped_.count(), skipped_.count() + peaks_,
                 skipped_.describe());
  }
  if (layout_.declared_rows > static_cast<double>(peaks_ + skipped_.count())) {
    report_.warn("'{}' announces {} rows but holds {}: it was edited or is truncated.", path, *layout_.declared_rows,
                 peaks_ + skipped_.count());
  }
  if (ignored_cells_.count() > 0) {
    report_.warn("'{}': these cells count as missing values: {}.", path, ignored_cells_.describe());
  }
}

}  // namespace mixtura
