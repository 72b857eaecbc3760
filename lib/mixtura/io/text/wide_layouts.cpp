#include <fnmatch.h>
#include <mixtura/base/error.h>
#include <mixtura/base/text.h>
#include <mixtura/io/text/table_columns.h>
#include <mixtura/io/text/wide_layouts.h>

#include <algorithm>
#include <functional>

namespace mixtura {
namespace {

/// The columns that fit the first of the patterns that any column fits.
std::vector<SampleColumn> samplesByName(const TableReader& table, std::string_view patterns) {
  std::vector<SampleColumn> samples;
  for (const std::string_view pattern : split(patterns, '|')) {
    const std::size_t star = pattern.find('*');
    for (std::size_t column = 0; column < table.header().size(); ++column) {
      const std::string& name = table.header()[column];
      const std::string lower = lowerCase(name);
      if (name.size() >= pattern.size() && lower.starts_with(pattern.substr(0, star)) &&
          lower.ends_with(pattern.substr(star + 1))) {
        samples.push_back({column, name.substr(star, name.size() + 1 - pattern.size())});
      }
    }
    if (!samples.empty()) break;
  }
  return samples;
}

/// The groups of XCMS, each with the number of its samples that have the peak, stand before the samples.
void dropGroups(const InputColumns& columns, std::size_t peak_count, std::vector<std::size_t>& samples) {
  const auto is_file = [&](std::size_t column) { return columns.isNamedAfterFile(column); };
  if (std::ranges::any_of(samples, is_file)) std::erase_if(samples, std::not_fn(is_file));
  const auto counts_peaks = [&](std::size_t column) {
    const ColumnProfile profile = columns.profile(column);
    return !is_file(column) && profile.numbers > 0 && profile.fractions == 0 && profile.missing == 0 &&
           profile.largest <= columns.profile(peak_count).largest;
  };
  samples.erase(samples.begin(), std::ranges::find_if_not(samples, counts_peaks));
}

std::vector<SampleColumn> samplesByPlace(const InputColumns& columns, const KnownLayout& layout) {
  const auto before = columns.find(layout.samples_after);
  const auto first = before ? *before + 1 : columns.find(layout.samples_from).value_or(columns.size());
  const std::vector<std::string>& header = columns.table().header();
  std::vector<std::size_t> found;
  for (std::size_t column = first; column < columns.size(); ++column) {
    if (column > first && columns.matches(column, layout.samples_until)) break;
    const bool is_other = header[column].empty() || isAddedByMixtura(header[column]) ||
                          columns.matches(column, layout.no_samples) || columns.matches(column, layout.mz) ||
                          columns.matches(column, layout.rt);
    if (!is_other && columns.profile(column).isNumeric()) found.push_back(column);
  }
  // Users add columns such as DBE at either end, unless the title rows show where the samples are.
  if (layout.samples_until.empty()) {
    const auto is_descriptive = [&](std::size_t column) { return columns.isDescriptive(column); };
    found.erase(found.begin(), std::ranges::find_if_not(found, is_descriptive));
    while (!found.empty() && is_descriptive(found.back())) found.pop_back();
  }
  if (const auto peak_count = columns.find(layout.peak_count)) dropGroups(columns, *peak_count, found);
  // A table may name its samples and give no intensities.
  const auto is_blank = [&](std::size_t column) {
    return columns.profile(column).isEmpty() && !columns.table().shape().columns.empty();
  };
  if (layout.rows == RowKind::Candidates && std::ranges::all_of(found, is_blank)) return {};

  std::vector<SampleColumn> samples;
  samples.reserve(found.size());
  for (const std::size_t column : found) samples.push_back({column, header[column]});
  return samples;
}

std::optional<WideLayout> recogniseLayout(const TableReader& table) {
  const InputColumns columns(table);
  for (const KnownLayout& known : knownLayouts()) {
    if (!std::ranges::all_of(split(known.known_by, ' '), [&](auto keys) { return columns.find(keys).has_value(); }))
      continue;
    WideLayout layout{.name = known.name,
                      .id = columns.find(known.id),
                      .mz = columns.find(known.mz),
                      .rt = columns.find(known.rt),
                      .time_unit = known.time_unit,
                      .samples = known.sample_names.empty() ? samplesByPlace(columns, known)
                                                            : samplesByName(table, known.sample_names),
                      .is_feature_table = known.rows == RowKind::Features,
                      .known = known};
    if (!layout.id && layout.is_feature_table && table.header().front().empty()) layout.id = 0;  // R's row names
    return layout;
  }
  return std::nullopt;
}

/// Its samples may have any names, so it is known by its exact start and by having nothing but numbers.
std::optional<WideLayout> alignedPeaksLayout(const TableReader& table) {
  const auto& header = table.header();
  if (table.shape().separator != Separator::Tab || header.size() < 3 || header[0] != "feature" || header[1] != "mz") {
    return std::nullopt;
  }
  WideLayout layout{.name = "PeakAligner matrix", .id = 0, .mz = 1, .time_unit = TimeUnit::Seconds};
  layout.known.rows = RowKind::Features;
  if (header[2] == "rt") layout.rt = 2;
  for (std::size_t column = layout.rt ? 3 : 2; column < header.size(); ++column) {
    if (isAddedByMixtura(header[column])) continue;
    if (ColumnName(header[column]).rankAs(ColumnRole::Intensity) || !table.shape().profile(column).isNumeric()) {
      return std::nullopt;
    }
    layout.samples.push_back({column, header[column]});
  }
  return layout.samples.empty() ? std::nullopt : std::optional(layout);
}

std::vector<SampleColumn> samplesMatching(const TableReader& table, const std::vector<std::string>& patterns) {
  const auto& header = table.header();
  std::vector<bool> is_sample(header.size());
  for (const std::string& pattern : patterns) {
    bool matches_any = false;
    for (std::size_t column = 0; column < header.size(); ++column) {
      if (header[column] != pattern && fnmatch(pattern.c_str(), header[column].c_str(), FNM_CASEFOLD) != 0) continue;
      const ColumnName name(header[column]);
      if (name.rankAs(ColumnRole::Mz) || name.rankAs(ColumnRole::Time)) continue;
      is_sample[column] = true;
      matches_any = true;
    }
    if (!matches_any) {
      fail(Fault::IllegalParameter, "-intensity_columns '{}' matches no column of '{}'. {}", pattern, table.path(),
           table.describeColumns());
    }
  }
  std::vector<SampleColumn> samples;
  for (std::size_t column = 0; column < header.size(); ++column) {
    if (is_sample[column]) samples.push_back({column, header[column]});
  }
  return samples;
}

}  // namespace

std::optional<WideLayout> findWideLayout(const TableReader& table, const InputOptions& options) {
  std::optional<WideLayout> layout = recogniseLayout(table);
  if (!layout && options.intensity_column.empty()) layout = alignedPeaksLayout(table);
  if (!options.intensity_columns.empty()) {
    if (!layout) layout = WideLayout{.name = "wide table", .is_feature_table = false};
    layout->samples = samplesMatching(table, options.intensity_columns);
  }
  return layout;
}

bool isAddedByMixtura(std::string_view name) {
  for (const std::string_view added : {"series", "unit", "kmd", "removed"}) {
    if (name == added) return true;
  }
  return name.starts_with("series_") || name.starts_with("kendrick_") || name.starts_with("kmf_");
}

}  // namespace mixtura
