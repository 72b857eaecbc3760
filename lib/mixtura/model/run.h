#pragma once

#include <mixtura/chem/ion.h>
#include <mixtura/model/scan_series.h>

#include <cstdint>
#include <string>
#include <vector>

namespace mixtura {

/// How a scan's peaks came from the points that its file holds.
enum class ScanOrigin { Stored, Centroided, SummedOverMobility };

/// One centroided MS1 spectrum, sorted by m/z.
struct Scan {
  std::int64_t number = 0;  ///< the file's scan number
  std::size_t index = 0;    ///< position among all spectra of the file, MS2 included
  double rt = 0;            ///< seconds
  std::vector<double> mz;
  std::vector<double> intensity;
  std::uint32_t series = 0;  ///< position in Run::series
  ScanOrigin origin = ScanOrigin::Stored;
  std::uint32_t spectra = 1;  ///< those of the file that it is the sum of, from `index` on
};

/// The MS1 scans of one sample and one polarity, in order of time.
struct Run {
  std::string sample;
  Polarity polarity = Polarity::Unknown;
  std::vector<Scan> scans;
  std::vector<ScanSeries> series;  ///< may be empty where all scans are alike

  [[nodiscard]] std::size_t peakCount() const {
    std::size_t peaks = 0;
    for (const Scan& scan : scans) peaks += scan.mz.size();
    return peaks;
  }

  /// The positions of each series' scans. There is at least one list, and trimming may have left some empty.
  [[nodiscard]] std::vector<std::vector<std::uint32_t>> scansBySeries() const {
    std::vector<std::vector<std::uint32_t>> lists(std::max<std::size_t>(series.size(), 1));
    for (std::uint32_t scan = 0; scan < scans.size(); ++scan) lists[scans[scan].series].push_back(scan);
    return lists;
  }
};

}  // namespace mixtura
