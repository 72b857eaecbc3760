#include <mixtura/io/peak_table_writer.h>
#include <mixtura/io/results/import_writer.h>
#include <mixtura/io/xml/mzml_output.h>
#include <mixtura/spectra/conversion.h>

#include <cmath>

namespace mixtura {

void writeMeanSpectra(std::vector<MeanSpectrum> spectra, std::string_view format, const OutputFile& file) {
  std::vector<Run> runs;
  TextColumn n_scans("n_scans");
  for (MeanSpectrum& spectrum : spectra) {
    runs.push_back(std::move(spectrum.run));
    for (const std::size_t scans : spectrum.n_scans) n_scans.push_back(std::to_string(scans));
  }
  if (format == "mzML") {
    writeMzml(runs, file);
    return;
  }
  PeakTable peaks = tableOfRuns(std::move(runs));
  peaks.extra.push_back(std::move(n_scans));
  writePeakTable(peaks, file);
}

void writeDensityTable(const Survey& survey, const OutputFile& file) {
  TableWriter writer(file, {"sample", "log_intensity", "density", "threshold"});
  for (const SampleSurvey& sample : survey) {
    for (std::size_t point = 0; point < sample.density.height.size(); ++point) {
      RowBuffer& row = writer.row().text(sample.sample);
      row.rounded(sample.density.position(point), 6).rounded(sample.density.height[point], 9);
      row.rounded(std::log10(sample.threshold), 6).endRow();  // a threshold of 0 gives an empty cell
    }
  }
  writer.close();
}

void writeTicTable(const Survey& survey, const OutputFile& file) {
  TableWriter writer(file, {"sample", "scan", "rt", "n_peaks", "tic", "n_peaks_kept", "tic_kept"});
  for (const SampleSurvey& sample : survey) {
    for (const ScanTotals& scan : sample.scans) {
      RowBuffer& row = writer.row().text(sample.sample);
      scan.scan == kNoScan ? row.missing() : row.integer(scan.scan);
      row.rounded(scan.rt, 6).integer(scan.peaks).number(scan.tic);
      row.integer(scan.peaks_kept).number(scan.tic_kept).endRow();
    }
  }
  writer.close();
}

}  // namespace mixtura
