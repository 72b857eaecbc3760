#include <mixtura/io/columns.h>
#include <mixtura/io/results/eic_tables.h>
#include <mixtura/spectra/scan_filter.h>

#include <algorithm>

namespace mixtura {
namespace {

constexpr NumberFormat kAsShift = withDecimals(4);
constexpr NumberFormat kAsSum = withDigits(10);

using NumberedColumns = TableColumns<std::size_t>;

TableColumn<std::size_t> sampleColumn(const Run& run) {
  return {"sample", [&run](std::size_t) { return run.sample; }};
}

/// A member of the row's entry in `values`.
template <class Value, class Member>
auto memberOf(const std::vector<Value>& values, Member member) {
  return [&values, member](std::size_t row) { return std::invoke(member, values[row]); };
}

/// One row for each scan.
void writeScanTable(const Run& run, const NumberedColumns& own, const OutputFile& file) {
  NumberedColumns columns{
      sampleColumn(run), {"scan", memberOf(run.scans, &Scan::number)}, {"rt", memberOf(run.scans, &Scan::rt), kAsTime}};
  columns.insert(columns.end(), own.begin(), own.end());
  if (run.series.size() > 1) {
    columns.emplace_back(std::string(kSeriesColumn),
                         [&run](std::size_t scan) { return scanSeriesName(run.series[run.scans[scan].series]); });
  }
  writeTable(columns, run.scans.size(), file);
}

}  // namespace

void writeMassList(const Run& run, const EicResult& result, const OutputFile& file) {
  const auto of = [&result](double EicSummary::* member) { return memberOf(result.summaries, member); };
  writeTable({sampleColumn(run),
              {"peak_id", [](std::size_t eic) { return eic + 1; }},
              {"mz", of(&EicSummary::mz), kAsMass},
              {"intensity", of(&EicSummary::intensity), kAsSum},
              {"rt", of(&EicSummary::rt), kAsTime},
              {"polarity", [&](std::size_t) { return polarityName(run.polarity); }},
              {"n_scans", [&](std::size_t eic) { return result.eics[eic].size(); }},
              {"area", of(&EicSummary::area), kAsSum},
              {"rt_start", [&](std::size_t eic) { return run.scans[result.eics[eic].front().scan].rt; }, kAsTime},
              {"rt_end", [&](std::size_t eic) { return run.scans[result.eics[eic].back().scan].rt; }, kAsTime},
              {"apex_intensity", of(&EicSummary::apex_intensity), kAsSum},
              {"spread_ppm", of(&EicSummary::spread_ppm), kAsShift}},
             result.eics.size(), file);
}

void writeEicPoints(const Run& run, const EicSet& eics, const OutputFile& file) {
  const auto scan = [&](std::size_t point) -> const Scan& { return run.scans[eics.points[point].scan]; };
  NumberedColumns columns{
      sampleColumn(run),
      {"peak_id",
       [&](std::size_t point) { return std::ranges::upper_bound(eics.ends, point) - eics.ends.begin() + 1; }},
      {"scan", [&](std::size_t point) { return scan(point).number; }},
      {"rt", [&](std::size_t point) { return scan(point).rt; }, kAsTime},
      {"mz", [&](std::size_t point) { return scan(point).mz[eics.points[point].peak]; }, kAsMass},
      {"intensity", [&](std::size_t point) { return scan(point).intensity[eics.points[point].peak]; }}};
  std::vector<std::string> names(run.series.size());
  std::ranges::transform(run.series, names.begin(), scanSeriesName);
  if (names.size() > 1) {
    columns.emplace_back(std::string(kSeriesColumn), [&](std::size_t point) { return names[scan(point).series]; });
  }
  writeTable(columns, eics.points.size(), file);
}

void writeTicTable(const Run& run, const std::vector<KeptSignal>& kept, const OutputFile& file) {
  const std::vector<double> totals = ionLoads(run);
  writeScanTable(run,
                 {{"tic", memberOf(totals, std::identity()), kAsSum},
                  {"tic_kept", memberOf(kept, &KeptSignal::intensity), kAsSum},
                  {"n_peaks", [&run](std::size_t scan) { return run.scans[scan].mz.size(); }},
                  {"n_peaks_kept", memberOf(kept, &KeptSignal::peaks)}},
                 file);
}

void writeDistanceTable(const Run& run, const EicResult& result, const OutputFile& file) {
  const DistanceHistogram& distances = result.distances;
  writeTable({sampleColumn(run),
              {"distance_ppm", DistanceHistogram::centre, withDigits(7)},
              {"count", [&](std::size_t bin) { return distances.counts[bin]; }},
              {"density", [&](std::size_t bin) { return distances.density(bin); }, withDigits(7)},
              {"tolerance_ppm", [&](std::size_t) { return result.tolerance_ppm; }, withDigits(7)}},
             DistanceHistogram::kBins, file);
}

void writeShiftTable(const Run& run, const std::vector<ScanShift>& shifts, const OutputFile& file) {
  writeScanTable(run,
                 {{"tic", memberOf(shifts, &ScanShift::load), kAsSum},
                  {"n_peaks", memberOf(shifts, &ScanShift::points)},
                  {"shift_before_ppm", [&](std::size_t scan) { return shifts[scan].before.ppm; }, kAsShift},
                  {"shift_after_ppm", [&](std::size_t scan) { return shifts[scan].after.ppm; }, kAsShift},
                  {"shift_loess_ppm", memberOf(shifts, &ScanShift::loess_ppm), kAsShift},
                  {"correction_ppm", memberOf(shifts, &ScanShift::correction_ppm), kAsShift},
                  {"shift_before_hz", [&](std::size_t scan) { return shifts[scan].before.hz; }, kAsShift},
                  {"shift_after_hz", [&](std::size_t scan) { return shifts[scan].after.hz; }, kAsShift}},
                 file);
}

}  // namespace mixtura
