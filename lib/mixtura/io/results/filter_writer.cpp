#include <mixtura/base/version.h>
#include <mixtura/io/checksum.h>
#include <mixtura/io/column_mapping.h>
#include <mixtura/io/columns.h>
#include <mixtura/io/results/filter_writer.h>

#include <algorithm>
#include <filesystem>

namespace mixtura {

namespace {

/// In a table that was never filtered, a column `normalization` is the user's, and must not be written over.
std::vector<std::string> withOwnNormalizationRenamed(std::vector<std::string> header) {
  if (std::ranges::count(header, "rel_intensity") == 0) {
    std::ranges::replace(header, kNormalizationColumn, std::string("input_") + kNormalizationColumn);
  }
  return header;
}

}  // namespace

void writeFilteredRows(const std::vector<AssignmentFile>& files, const AssignmentTable& table,
                       const FilterResult& result, const OutputFile& file, const Report& report) {
  const TableColumns<std::size_t> computed{
      {"n_assignments", [&](std::size_t row) { return result.counts.assignments(table, row); }},
      {"n_occurrence", [&](std::size_t row) { return result.counts.occurrences(table, row); }},
      {"rel_intensity", [&](std::size_t row) { return result.normalizer.relativeIntensity(table, row); }},
      {kNormalizationColumn, [&](std::size_t) { return result.normalizer.name; }}};
  std::vector<std::string> header;
  for (const AssignmentFile& input : files) mergeHeader(header, withOwnNormalizationRenamed(input.header()));
  mergeHeader(header, std::vector<std::string>{"rel_intensity", "n_assignments_orig", "n_occurrence_orig"});
  mergeHeader(header, namesOf(computed));

  TableWriter writer(file, header);
  std::optional<RowCopier> copier;
  const auto begin_file = [&](const TableReader& reader) {
    copier.emplace(withOwnNormalizationRenamed(reader.header()), header, namesOf(computed));
  };
  revisitRows(files, table, report, begin_file, [&](const TableReader& reader, std::size_t row) {
    if (!result.kept[row]) return;
    RowBuffer& out = writer.row();
    copier->copy(reader, out, [&](std::size_t column) { computed[column].write(row, out); });
    out.endRow();
  });
  writer.close();
}

void writeFilterReport(const FilterProvenance& provenance, const AssignmentTable& table, const FilterResult& result,
                       const OutputFile& file) {
  TableWriter writer(file, {"section", "name", "value"});
  const auto entry = [&](std::string_view section, std::string_view name) -> RowBuffer& {
    return writer.row().text(section).text(name);
  };
  entry("tool", "FormulaFilter").text(version()).endRow();
  for (const std::string& path : provenance.inputs) {
    entry("input", std::filesystem::path(path).filename().string()).text("sha256:" + sha256OfFile(path)).endRow();
  }
  for (std::size_t i = 0; i < table.libraries.size(); ++i)
    entry("library", "library").text(table.libraries[i]).endRow();
  for (const auto& [name, value] : provenance.settings) entry("setting", name).text(value).endRow();
  for (const FilterStep& step : result.steps) entry("removed", step.name).integer(step.removed).endRow();
  for (std::size_t sample = 0; sample < result.normalizer.references.size(); ++sample) {
    const double reference = result.normalizer.references[sample];
    if (reference > 0) entry("reference_intensity", table.samples[sample]).number(reference).endRow();
  }
  const auto present = [](const std::vector<std::uint32_t>& counts) {
    return std::ranges::count_if(counts, [](std::uint32_t count) { return count > 0; });
  };
  entry("result", "rows_in").integer(table.size()).endRow();
  entry("result", "rows_out").integer(result.kept_count).endRow();
  entry("result", "peaks_out").integer(present(result.counts.of_peak)).endRow();
  entry("result", "formulas_out").integer(present(result.counts.of_formula)).endRow();
  for (std::size_t i = 0; i < result.removed_shares.size(); ++i) {
    entry("intensity_percent_removed", result.steps[i].name).significant(100 * result.removed_shares[i]).endRow();
  }
  for (std::size_t sample = 0; sample < result.blank_shares.size(); ++sample) {
    const double share = result.blank_shares[sample];
    if (share >= 0) entry("blank_percent", table.samples[sample]).significant(100 * share).endRow();
  }
  writer.close();
}

}  // namespace mixtura
