// Between the two forms of the same peaks: rows of a table and scans of a run.
#pragma once

#include <mixtura/model/peak_table.h>
#include <mixtura/model/run.h>

#include <cstddef>
#include <span>
#include <vector>

namespace mixtura {

/// The optional columns that a table of these runs needs.
struct RunColumns {
  bool scan = false;
  bool rt = false;
  bool polarity = false;
  bool series = false;

  static RunColumns of(std::span<const Run> runs);
};

/// Adds the scan's peaks to the table's last sample, numbered from `first_id`.
void appendScan(PeakTable& peaks, const Scan& scan, Polarity polarity, const RunColumns& columns, std::size_t first_id);

/// The same for a scan of `run`, and with the name of its series where the table needs those.
void appendScan(PeakTable& peaks, const Scan& scan, const Run& run, const RunColumns& columns, std::size_t first_id);

/// The peaks of each run are numbered from 1.
PeakTable tableOfRuns(std::vector<Run> runs);

/// Whether two rows have the same sample and scan number or, for want of numbers, the same time.
bool inSameScan(const PeakTable& peaks, std::size_t a, std::size_t b);

/// The scan of that row without its peaks. Its number is kNoScan and its time NaN where the table has none.
Scan scanOfRow(const PeakTable& peaks, std::size_t row);

/// All rows, by sample and then by scan. Rows of one scan keep their order.
std::vector<std::size_t> rowsByScan(const PeakTable& peaks);

/// One run for each sample; a plain list becomes one scan. Scans with only a time are numbered from 1.
/// The series are those that the table names, or else those that the ranges of its scans show.
std::vector<Run> runsOfTable(const PeakTable& peaks);

/// Puts the scans in order of time where all have one.
void sortByTime(Run& run);

/// Adds the samples and rows of `more`, with missing values where only one table has a column.
void appendTable(PeakTable& peaks, PeakTable more);

/// Keeps those rows, in that order.
void selectPeaks(PeakTable& peaks, std::span<const std::size_t> rows);

}  // namespace mixtura
