#include <mixtura/io/peak_table_writer.h>

#include <set>

namespace mixtura {

PeakColumns::PeakColumns(const PeakTable& peaks, const std::vector<std::string>& following,
                         bool (*goes_last)(std::string_view))
    : peaks_(peaks), header_{"sample", "peak_id", "mz", "intensity"} {
  if (!peaks.scan.empty()) header_.emplace_back("scan");
  if (!peaks.rt.empty()) header_.emplace_back("rt");
  if (!peaks.polarity.empty()) header_.emplace_back("polarity");
  if (!peaks.sn.empty()) header_.emplace_back("sn");
  if (!peaks.resolution.empty()) header_.emplace_back("resolution");

  std::set<std::string> taken(header_.begin(), header_.end());
  taken.insert(following.begin(), following.end());
  for (const TextColumn& column : peaks.extra) {
    (goes_last != nullptr && goes_last(column.name()) ? last_ : passed_).push_back(&column);
  }
  for (const TextColumn* column : passed_) {
    std::string name = column->name();
    while (!taken.insert(name).second) name.insert(0, "input_");
    header_.push_back(name);
  }
  header_.insert(header_.end(), following.begin(), following.end());
  for (const TextColumn* column : last_) header_.push_back(column->name());
}

RowBuffer& PeakColumns::format(std::size_t peak, RowBuffer& row) const {
  row.text(peaks_.samples[peaks_.sample[peak]]).text(peaks_.peak_id[peak]);
  row.mass(peaks_.mz[peak]).number(peaks_.intensity[peak]);
  if (!peaks_.scan.empty()) peaks_.scan[peak] == kNoScan ? row.missing() : row.integer(peaks_.scan[peak]);
  if (!peaks_.rt.empty()) row.rounded(peaks_.rt[peak], kTimeDecimals);
  if (!peaks_.polarity.empty()) row.text(polarityName(peaks_.polarity[peak]));
  if (!peaks_.sn.empty()) row.number(peaks_.sn[peak]);
  if (!peaks_.resolution.empty()) row.number(peaks_.resolution[peak]);
  for (const TextColumn* column : passed_) row.text((*column)[peak]);
  return row;
}

RowBuffer& PeakColumns::formatLast(std::size_t peak, RowBuffer& row) const {
  for (const TextColumn* column : last_) row.text((*column)[peak]);
  return row;
}

void writePeakTable(const PeakTable& peaks, const OutputFile& file) {
  const PeakColumns columns(peaks);
  TableWriter writer(file, columns.header());
  writer.rows(peaks.size(), [&](std::size_t peak, RowBuffer& row) { columns.format(peak, row).endRow(); });
  writer.close();
}

}  // namespace mixtura
