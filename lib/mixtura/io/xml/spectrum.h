#pragma once

#include <mixtura/io/input_options.h>
#include <mixtura/io/xml/binary_array.h>
#include <mixtura/model/run.h>
#include <mixtura/spectra/series_finder.h>

#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace mixtura {

/// The user parameter by which each spectrum of an mzML file with several samples names its own.
inline constexpr std::string_view kSampleParameter = "mixtura sample";

/// 0 or empty where the file does not say.
struct Precursor {
  double mz = 0;
  double intensity = 0;
  int charge = 0;
  double collision_energy = 0;
  std::string activation;
};

/// A spectrum of any level as an mzML or mzXML file gives it. Its points are there only after decode().
struct FileSpectrum {
  static constexpr int kUnknownLevel = 0;
  static constexpr int kNoMassSpectrum = -1;  ///< the level of a UV spectrum

  Scan scan{.rt = std::numeric_limits<double>::quiet_NaN()};
  bool time_lacks_unit = false;
  int ms_level = kUnknownLevel;
  Polarity polarity = Polarity::Unknown;
  SpectrumType declared_type = SpectrumType::Auto;
  std::optional<double> declared_points;  ///< to compare with, never to allocate by
  std::string sample;
  std::string filter;  ///< Thermo's scan filter
  std::vector<Precursor> precursors;
  std::vector<double> sn;  ///< empty, or one for each point

  BinaryArray pair_array;  ///< m/z and intensity in turns
  BinaryArray mz_array;
  BinaryArray intensity_array;
  BinaryArray sn_array;

  std::string id;             ///< mzML's
  std::string processing_id;  ///< of its dataProcessing in mzML
  StatedSeries stated;
  bool is_calibration = false;  ///< of a lock mass or calibrant, not of the sample
  bool has_mobilities = false;  ///< the points are those of many drift times

  /// Adds an m/z window to the stated series, if the limits make one.
  void addWindow(std::optional<double> low, std::optional<double> high);

  /// Completes the rest from the scan filter, which the instrument itself wrote. Readers call this last.
  void applyFilter();

  /// The time, where `unit` says what a time without one is in.
  [[nodiscard]] double seconds(TimeUnit unit) const {
    return time_lacks_unit && unit == TimeUnit::Minutes ? 60 * scan.rt : scan.rt;
  }

  /// Replaces the arrays by points, in order of m/z unless it `has_mobilities`. Damaged data are an Error (Corrupt)
  /// naming the file and scan.
  void decode(const std::string& path);

  /// Keeps the points at those positions, in that order.
  void selectPoints(const std::vector<std::size_t>& points);
};

}  // namespace mixtura
