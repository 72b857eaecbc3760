#include <fmt/core.h>
#include <mixtura/io/column_mapping.h>
#include <mixtura/io/descriptor_columns.h>
#include <mixtura/io/results/annotation_tables.h>

#include <algorithm>
#include <unordered_map>

namespace mixtura {
namespace {

constexpr NumberFormat kAsArea = withDigits(10);

template <class Row, class WindowOf>
TableColumns<Row> windowColumns(WindowOf window) {
  return {{"window", [=](auto& row) { return fmt::format("{:g}-{:g} s", window(row).start, window(row).end); }},
          {"rt_start", [=](auto& row) { return window(row).start; }, kAsTime},
          {"rt_end", [=](auto& row) { return window(row).end; }, kAsTime}};
}

/// The signal's columns, the other columns of the assignment, its series, and then `last`.
void writeEicRows(const Annotation& annotation, std::span<const EicSignal> eics, const TableColumns<EicSignal>& last,
                  const OutputFile& file, const Report& report) {
  const TableColumns<EicSignal> first{{"sample", [](auto& row) { return row.run->run.sample; }},
                                      {"peak_id", [](auto& row) { return row.run->ids[row.eic]; }},
                                      {"mz", &EicSignal::mz, kAsMass},
                                      {"intensity", [](auto& row) { return row.signal.intensity; }},
                                      {"rt", [](auto& row) { return row.signal.apex_rt; }, kAsTime},
                                      {"n_scans", [](auto& row) { return row.signal.scans; }},
                                      {"area", [](auto& row) { return row.signal.area; }, kAsArea}};
  const TableColumns<DescribedFormula> described = descriptorColumns({"series"});
  std::vector<std::string> copied = commonHeader(annotation.assignment_files);
  std::vector<std::string> replaced = namesOf(first, namesOf(described, namesOf(last)));
  if (std::ranges::count(copied, "rel_intensity") > 0) {  // it would not match the new intensity
    replaced.insert(replaced.end(), {"rel_intensity", kNormalizationColumn});
  }
  std::erase_if(copied, [&](const std::string& name) { return std::ranges::count(replaced, name) > 0; });

  const AssignmentTable& table = annotation.table;
  std::unordered_map<std::size_t, RowBuffer> cells_of_row;
  for (const EicSignal& eic : eics) {
    if (eic.assignment()) cells_of_row[*eic.assignment()];
  }
  std::optional<RowCopier> copier;
  const auto begin_file = [&](const TableReader& reader) { copier.emplace(reader.header(), copied); };
  revisitRows(annotation.assignment_files, table, report, begin_file, [&](const TableReader& reader, std::size_t row) {
    const auto cells = cells_of_row.find(row);
    if (cells == cells_of_row.end()) return;
    copier->copy(reader, cells->second, [](std::size_t) {});
    formatCells(described, {table.formulas[table.formula[row]]}, cells->second);
  });
  const std::string unassigned(copied.size() + described.size(), '\t');

  std::vector<std::string> header = namesOf(first);
  header.insert(header.end(), copied.begin(), copied.end());
  TableWriter writer(file, namesOf(last, namesOf(described, header)));
  writer.rows(eics.size(), [&](std::size_t index, RowBuffer& out) {
    const auto row = eics[index].assignment();
    formatCells(first, eics[index], out).cells(row ? cells_of_row.at(*row).view() : unassigned);
    formatCells(last, eics[index], out).endRow();
  });
  writer.close();
}

}  // namespace

void writeWholeEics(const Annotation& annotation, std::span<const EicSignal> eics, const OutputFile& file,
                    const Report& report) {
  writeEicRows(annotation, eics, {{"n_isomers", [](auto& row) { return row.isomers.size(); }}}, file, report);
}

void writeEicsInWindows(const Annotation& annotation, std::span<const EicSignal> eics, const OutputFile& file,
                        const Report& report) {
  writeEicRows(annotation, eics, windowColumns<EicSignal>([](auto& row) { return row.window; }), file, report);
}

void writeIsomerPeaks(const AssignmentTable& table, std::span<const EicSignal> eics, const OutputFile& file) {
  struct Isomer {
    const EicSignal& of;
    const IsomerPeak& peak;
  };
  const auto formula = [&](const Isomer& row) {
    return row.of.assignment() ? table.formula_names[table.formula[*row.of.assignment()]] : "";
  };
  const TableColumns<Isomer> columns{{"sample", [](auto& row) { return row.of.run->run.sample; }},
                                     {"peak_id", [](auto& row) { return row.of.run->ids[row.of.eic]; }},
                                     {"mz", [](auto& row) { return row.of.mz; }, kAsMass},
                                     {"formula", formula},
                                     {"isomer", [](auto& row) { return &row.peak - row.of.isomers.data() + 1; }},
                                     {"rt", [](auto& row) { return row.peak.rt; }, kAsTime},
                                     {"rt_start", [](auto& row) { return row.peak.rt_start; }, kAsTime},
                                     {"rt_end", [](auto& row) { return row.peak.rt_end; }, kAsTime},
                                     {"height", [](auto& row) { return row.peak.height; }},
                                     {"area", [](auto& row) { return row.peak.area; }, kAsArea}};
  writeRowsOfItems(columns, eics.size(), file, [&](std::size_t i, const auto& add) {
    for (const IsomerPeak& peak : eics[i].isomers) add({eics[i], peak});
  });
}

void writeGroupTraces(std::span<const GroupSignal> groups, const OutputFile& file) {
  struct TracePoint {
    const GroupSignal& of;
    GroupSignal::Point point;
  };
  const TableColumns<TracePoint> columns{{"sample", [](auto& row) { return row.of.run->run.sample; }},
                                         {"level", [](auto& row) { return row.of.group.level; }},
                                         {"trace", [](auto& row) { return row.of.group.name; }},
                                         {"scan", [](auto& row) { return row.point.scan->number; }},
                                         {"rt", [](auto& row) { return row.point.scan->rt; }, kAsTime},
                                         {"intensity", [](auto& row) { return row.point.intensity; }}};
  writeRowsOfItems(columns, groups.size(), file, [&](std::size_t i, const auto& add) {
    for (const GroupSignal::Point point : groups[i].trace) add({groups[i], point});
  });
}

void writeGroupAreas(std::span<const GroupSignal> groups, const OutputFile& file) {
  const TableColumns<GroupSignal> columns{{"sample", [](auto& row) { return row.run->run.sample; }},
                                          {"level", [](auto& row) { return row.group.level; }},
                                          {"trace", [](auto& row) { return row.group.name; }},
                                          {"class", [](auto& row) { return row.group.heteroatom_class; }},
                                          {"dbe", [](auto& row) { return row.group.dbe; }},
                                          {"n_eics", [](auto& row) { return row.group.eics.size(); }},
                                          {"apex_rt", &GroupSignal::apex_rt, kAsTime},
                                          {"intensity", &GroupSignal::intensity},
                                          {"area", &GroupSignal::area, kAsArea},
                                          {"area_percent", &GroupSignal::area_percent, withDigits(7)}};
  writeTable(columns, groups, file);
}

TableColumns<std::size_t> profileLabels(std::span<const AnnotatedRun> runs, std::span<const TimeWindow> windows) {
  auto columns = windowColumns<std::size_t>([=](std::size_t i) { return windows[i % windows.size()]; });
  columns.emplace(columns.begin(), "sample", [=](std::size_t i) { return runs[i / windows.size()].run.sample; });
  return columns;
}

TableColumns<std::size_t> profileLabels(std::span<const AnnotatedRun> runs) {
  return {{"sample", [=](std::size_t i) { return runs[i].run.sample; }}};
}

}  // namespace mixtura
