#include <mixtura/base/error.h>
#include <mixtura/base/selection.h>
#include <mixtura/base/text.h>
#include <mixtura/study/design.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace mixtura {
namespace {

/// Sheets are often written on Windows.
std::string_view withoutFolder(std::string_view path) {
  return path.substr(path.find_last_of("/\\") + 1);
}

std::string_view withoutExtension(std::string_view name) {
  if (name.size() > 3 && equalIgnoringCase(name.substr(name.size() - 3), ".gz")) name.remove_suffix(3);
  const std::size_t dot = name.rfind('.');
  // The 5 of `depth_0.5` is no extension.
  return dot == std::string_view::npos || parseNumber(name.substr(dot + 1)) ? name : name.substr(0, dot);
}

/// How well two spellings of a file agree, from 0 for not at all.
int agreementOfFiles(std::string_view a, std::string_view b) {
  if (a.size() < b.size()) std::swap(a, b);
  if (b.empty()) return 0;
  const bool in_folder = withoutFolder(b) != b;
  if (a == b || (in_folder && a.ends_with("/" + std::string(b)))) return in_folder ? 5 : 4;
  a = withoutFolder(a);
  b = withoutFolder(b);
  if (a == b) return 3;
  if (withoutExtension(a) == b || a == withoutExtension(b)) return 2;
  return withoutExtension(a) == withoutExtension(b) ? 1 : 0;
}

const DesignColumn* findDesignColumn(const std::vector<DesignColumn>& columns, std::string_view name) {
  auto found = std::ranges::find(columns, name, &DesignColumn::name);
  if (found == columns.end()) {
    found = std::ranges::find_if(columns, [&](const DesignColumn& c) { return equalIgnoringCase(c.name, name); });
  }
  return found == columns.end() ? nullptr : &*found;
}

/// A sample that has a row's very name keeps that row from those that only resemble it.
std::vector<std::optional<std::size_t>> rowsOfSamples(const SampleTable& table, std::span<const std::string> samples) {
  std::vector<std::optional<std::size_t>> rows;
  for (const std::string& sample : samples) {
    const auto row = table.rowOfSample(sample);
    const bool is_taken = row && table.names[*row] != sample && std::ranges::count(samples, table.names[*row]) > 0;
    rows.push_back(is_taken ? std::nullopt : row);
  }
  return rows;
}

void reportUnmatched(const SampleTable& table, std::span<const std::string> samples,
                     std::span<const std::optional<std::size_t>> rows, Report& report) {
  std::vector<std::string> without_row, without_sample;
  for (std::size_t sample = 0; sample < samples.size(); ++sample) {
    if (!rows[sample]) without_row.push_back(samples[sample]);
  }
  for (std::size_t row = 0; row < table.names.size(); ++row) {
    if (std::ranges::count(rows, std::optional(row)) == 0) without_sample.push_back(table.names[row]);
  }
  if (!samples.empty() && without_row.size() == samples.size()) {
    fail(Fault::Incompatible,
         "'{}' names none of the samples. It has {}, and the data have {}. Put their names in a column 'sample', or "
         "their files in a column 'file'.",
         table.path, listNames(table.names), listNames(samples));
  }
  if (!without_row.empty()) report.warn("'{}' has no row for the samples {}.", table.path, listNames(without_row));
  if (!without_sample.empty()) {
    report.warn("'{}' has rows for samples that are not in the data: {}.", table.path, listNames(without_sample));
  }
}

void markBlanks(Design& design, Report& report) {
  const DesignColumn* type = findDesignColumn(design.columns, "type");
  if (type == nullptr) return;
  std::vector<std::string> doubtful;
  for (std::size_t sample = 0; sample < design.samples.size(); ++sample) {
    const std::string word = lowerCase(type->cells[sample]);
    design.is_blank[sample] = word == "blank";
    if (word != "blank" && word.find("blank") != std::string::npos) doubtful.push_back(design.samples[sample]);
  }
  if (doubtful.empty()) return;
  report.warn("'{}': the samples {} are not taken as blanks. If they are, write just 'blank' as their type.",
              design.path, listNames(doubtful));
}

}  // namespace

std::optional<std::size_t> SampleTable::rowOfFile(std::string_view file) const {
  std::vector<std::size_t> best;
  int best_agreement = 1;
  for (std::size_t row = 0; row < names.size(); ++row) {
    const int agreement = agreementOfFiles(files[row].empty() ? names[row] : files[row], file);
    if (agreement > best_agreement) best.clear();
    if (agreement >= best_agreement) best.push_back(row);
    best_agreement = std::max(best_agreement, agreement);
  }
  return best.size() == 1 ? std::optional(best.front()) : std::nullopt;
}

std::optional<std::size_t> SampleTable::rowOfSample(std::string_view sample) const {
  if (const auto found = std::ranges::find(names, sample); found != names.end()) return found - names.begin();
  const auto row = rowOfFile(sample);
  if (!row) return row;
  // The samples `lake.a` and `lake.b` differ by more than an extension.
  return agreementOfFiles(files[*row].empty() ? names[*row] : files[*row], sample) > 1 ? row : std::nullopt;
}

const DesignColumn& Design::column(std::string_view name) const {
  if (const DesignColumn* found = findDesignColumn(columns, name)) return *found;
  if (path.empty()) fail(Fault::MissingParameter, "The column '{}' needs a sample table. Give -in_samples.", name);
  std::vector<std::string> known;
  known.reserve(columns.size());
  for (const DesignColumn& other : columns) known.push_back(other.name);
  fail(Fault::IllegalParameter, "'{}' has no column '{}'. Beside the samples' names it has {}.", path, name,
       listNames(known));
}

std::span<const double> Design::numbers(std::string_view name) const {
  const DesignColumn& found = column(name);
  if (found.numbers.size() != samples.size()) {
    fail(Fault::IllegalParameter,
         "The column '{}' of '{}' holds text. Write numbers without units, and leave a missing value empty.",
         found.name, path);
  }
  return found.numbers;
}

Design Design::select(std::span<const std::size_t> chosen) const {
  Design part = *this;
  selectRows(part.samples, chosen);
  selectRows(part.is_blank, chosen);
  for (DesignColumn& each : part.columns) {
    selectRows(each.cells, chosen);
    selectRows(each.numbers, chosen);
  }
  return part;
}

Design matchSamples(const SampleTable& table, std::vector<std::string> samples, Report& report) {
  Design design{.path = table.path, .samples = std::move(samples)};
  design.is_blank.resize(design.samples.size());
  if (table.names.empty()) return design;
  const std::vector<std::optional<std::size_t>> rows = rowsOfSamples(table, design.samples);
  reportUnmatched(table, design.samples, rows, report);
  for (const DesignColumn& column : table.columns) {
    DesignColumn& matched = design.columns.emplace_back(DesignColumn{column.name});
    for (const auto row : rows) {
      matched.cells.push_back(row ? column.cells[*row] : "");
      if (!column.numbers.empty()) matched.numbers.push_back(row ? column.numbers[*row] : NAN);
    }
  }
  markBlanks(design, report);
  return design;
}

Design matchSamples(const SampleTable& table, const Dictionary& samples, Report& report) {
  std::vector<std::string> names;
  names.reserve(samples.size());
  for (std::size_t sample = 0; sample < samples.size(); ++sample) names.emplace_back(samples[sample]);
  return matchSamples(table, std::move(names), report);
}

Groups groupsOf(const Design& design, std::string_view column) {
  const DesignColumn& values = design.column(column);
  std::map<std::pair<double, std::string>, std::vector<std::size_t>> members;
  for (std::size_t sample = 0; sample < design.samples.size(); ++sample) {
    if (design.is_blank[sample] || values.cells[sample].empty()) continue;
    members[{values.numbers.empty() ? 0 : values.numbers[sample], values.cells[sample]}].push_back(sample);
  }
  Groups groups{.of_sample = std::vector(design.samples.size(), kNoGroup)};
  for (const auto& [key, samples] : members) {
    for (const std::size_t sample : samples) groups.of_sample[sample] = static_cast<std::uint32_t>(groups.names.size());
    groups.names.push_back(key.second);
    groups.sizes.push_back(samples.size());
  }
  return groups;
}

void applyDesign(const Design& design, std::string_view replicate_column, FilterOptions& options) {
  for (std::size_t sample = 0; sample < design.samples.size(); ++sample) {
    if (design.is_blank[sample]) options.blanks.push_back(design.samples[sample]);
  }
  if (replicate_column.empty()) return;
  const DesignColumn& sets = design.column(replicate_column);
  for (std::size_t sample = 0; sample < design.samples.size(); ++sample) {
    options.replicate_sets[design.samples[sample]] = sets.cells[sample];
  }
}

}  // namespace mixtura
