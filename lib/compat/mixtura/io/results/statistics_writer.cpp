#include <mixtura/io/results/statistics_writer.h>

namespace mixtura {
namespace {

/// The text of one of the cells that a RowBuffer has formatted.
std::string textOfCell(std::string_view cells, std::size_t wanted) {
  std::string text;
  bool is_quoted = false;
  for (std::size_t i = 0, cell = 0; i < cells.size() && cell <= wanted; ++i) {
    if (cells[i] == '"' && !(is_quoted && cells[i + 1] == '"')) {
      is_quoted = !is_quoted;
    } else if (cells[i] == '\t' && !is_quoted) {
      ++cell;
    } else {
      if (cell == wanted) text += cells[i];
      if (cells[i] == '"') ++i;
    }
  }
  return text.starts_with('\'') && needsSpreadsheetGuard(text) ? text.substr(1) : text;
}

TableColumns<std::size_t> labelColumns(std::vector<std::string> header, std::span<const LabelledProfile> profiles) {
  TableColumns<std::size_t> columns;
  for (std::size_t cell = 0; cell < header.size(); ++cell) {
    columns.emplace_back(std::move(header[cell]),
                         [=](std::size_t i) { return textOfCell(profiles[i].label.view(), cell); });
  }
  return columns;
}

std::vector<Profile> withoutLabels(std::span<const LabelledProfile> profiles) {
  std::vector<Profile> plain;
  for (const LabelledProfile& labelled : profiles) plain.push_back(labelled.profile);
  return plain;
}

}  // namespace

std::vector<LabelledProfile> profilesOfSamples(const AssignmentTable& table) {
  std::vector<LabelledProfile> profiles;
  for (Profile& profile : sampleProfiles(table)) {
    profiles.push_back({RowBuffer().text(table.samples[profiles.size()]), std::move(profile)});
  }
  return profiles;
}

void writeClassShares(std::vector<std::string> header, std::span<const LabelledProfile> profiles,
                      std::span<const Formula> formulas, const OutputFile& file) {
  writeClasses(labelColumns(std::move(header), profiles), classesOfProfiles(withoutLabels(profiles), formulas), file);
}

void writeElementShares(std::span<const LabelledProfile> samples, std::span<const Formula> formulas,
                        const OutputFile& file) {
  writeElements(labelColumns({"sample"}, samples), elementsOfProfiles(withoutLabels(samples), formulas), file);
}

}  // namespace mixtura
