#include <mixtura/base/error.h>
#include <mixtura/evaluation/scan_gaps.h>
#include <mixtura/io/eic_points_reader.h>
#include <mixtura/io/file_kind.h>
#include <mixtura/io/table_reader.h>
#include <mixtura/numeric/grouping.h>
#include <mixtura/spectra/scan_filter.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

namespace mixtura {
namespace {

constexpr double kLargestScanNumber = 1e15;

/// The rows of one sample in input order. The scans stand in order of first appearance.
struct Collected {
  AnnotatedRun result;
  std::unordered_map<std::int64_t, std::uint32_t> scan_of_number;
  Dictionary series_names;
  std::vector<EicPoint> points;
  std::vector<std::uint32_t> eic_of_point;
};

struct PointColumns {
  std::size_t sample, id, scan, rt, mz, intensity;
  std::optional<std::size_t> series;
};

PointColumns findColumns(const TableReader& reader) {
  if (!reader.find("scan") && reader.find("n_scans")) {
    fail(Fault::Incompatible,
         "'{}' has one row for each EIC. Give the EIC points, which EICBuilder writes to -out_points.", reader.path());
  }
  return {reader.require("sample"), reader.require("peak_id"),   reader.require("scan"),    reader.require("rt"),
          reader.require("mz"),     reader.require("intensity"), reader.find(kSeriesColumn)};
}

void addPoint(const TableReader& reader, const PointColumns& columns, Collected& sample) {
  const double number = reader.number(columns.scan);
  const double rt = reader.number(columns.rt);
  const double mz = reader.number(columns.mz);
  const double intensity = reader.number(columns.intensity);
  if (!(std::abs(number) < kLargestScanNumber && std::isfinite(rt) && mz > 0 && intensity >= 0)) {
    reader.reject("A point needs a scan, a time, a positive m/z and an intensity. Correct the row or remove it.");
  }
  std::vector<Scan>& scans = sample.result.run.scans;
  const auto [entry, is_new] = sample.scan_of_number.try_emplace(std::llround(number), scans.size());
  if (is_new) {
    const std::uint32_t series = sample.series_names.add(columns.series ? reader.text(*columns.series) : "");
    scans.push_back({.number = entry->first, .rt = rt, .series = series});
    sample.result.run.series.resize(sample.series_names.size());
  }
  Scan& scan = scans[entry->second];
  if (scan.rt != rt) {
    reader.reject(fmt::format("Scan {} has the time {} in an earlier row. Give each run its own sample name.",
                              scan.number, scan.rt));
  }
  sample.points.push_back({entry->second, static_cast<std::uint32_t>(scan.mz.size())});
  sample.eic_of_point.push_back(sample.result.ids.add(reader.text(columns.id)));
  scan.mz.push_back(mz);
  scan.intensity.push_back(intensity);
}

AnnotatedRun arrange(Collected collected, const std::string& path) {
  AnnotatedRun& result = collected.result;
  sortScans(result.run.scans, collected.points);
  const Grouping by_eic(collected.eic_of_point, result.ids.size());
  std::vector<EicPoint>& points = result.eics.points;
  points.reserve(collected.points.size());
  for (std::size_t eic = 0; eic < by_eic.size(); ++eic) {
    for (const std::uint32_t point : by_eic[eic]) points.push_back(collected.points[point]);
    const auto own = std::span(points).last(by_eic[eic].size());
    std::ranges::sort(own, {}, &EicPoint::scan);
    if (const auto twice = std::ranges::adjacent_find(own, {}, &EicPoint::scan); twice != own.end()) {
      fail(Fault::Corrupt, "'{}': EIC '{}' of sample '{}' has two points in scan {}. Remove one of them.", path,
           result.ids[eic], result.run.sample, result.run.scans[twice->scan].number);
    }
    result.eics.ends.push_back(points.size());
  }
  result.assignment.resize(result.eics.size());
  markScanGaps(result);
  return std::move(result);
}

}  // namespace

std::vector<AnnotatedRun> readEicPoints(const std::vector<std::string>& paths, const TextOptions& options,
                                        Report& report) {
  std::vector<AnnotatedRun> runs;
  Dictionary names;
  for (const std::string& path : paths) {
    if (recogniseFile(path) != FileKind::Table) {
      fail(Fault::Incompatible, "'{}' is not a table of EIC points. Run EICBuilder on it with -out_points first.",
           path);
    }
    TableReader reader(path, options, report);
    const PointColumns columns = findColumns(reader);
    std::vector<Collected> samples;
    while (reader.next()) {
      const std::size_t sample = names.add(reader.text(columns.sample));
      if (sample < runs.size()) reader.reject("This sample is also in an earlier file. Give each run its own name.");
      if (sample == runs.size() + samples.size()) samples.emplace_back().result.run.sample = names[sample];
      addPoint(reader, columns, samples[sample - runs.size()]);
    }
    for (Collected& sample : samples) runs.push_back(arrange(std::move(sample), path));
  }
  return runs;
}

}  // namespace mixtura
