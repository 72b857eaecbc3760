#include <mixtura/io/peak_table_writer.h>
#include <mixtura/io/results/calibration_tables.h>

namespace mixtura {

void writeCalibratedPeaks(const PeakTable& peaks, const std::vector<double>& measured_mz, const OutputFile& file) {
  const PeakColumns columns(peaks, {"uncalibrated_mz"});
  TableWriter table(file, columns.header());
  table.rows(peaks.size(),
             [&](std::size_t peak, RowBuffer& row) { columns.format(peak, row).mass(measured_mz[peak]).endRow(); });
  table.close();
}

}  // namespace mixtura
