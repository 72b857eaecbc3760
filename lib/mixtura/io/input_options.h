// What the user can say about an input file. Every default means "as the file says".
#pragma once

#include <mixtura/chem/ion.h>

#include <optional>
#include <string>
#include <vector>

namespace mixtura {

enum class DecimalMark { Auto, Point, Comma };
enum class TimeUnit { Auto, Seconds, Minutes };
enum class SpectrumType { Auto, Centroid, Profile };

struct Scan;

/// Replaces a scan's profile points by its peaks, of which it keeps those of at least that S/N. It is called on several
/// threads at once. The tools pass the picker of OpenMS, which no layer below theirs may include.
using Centroider = void (*)(Scan& scan, double min_sn);

struct TextOptions {
  DecimalMark decimal_mark = DecimalMark::Auto;
  std::string encoding;  ///< an iconv name
  std::string sheet;     ///< of an xlsx workbook
};

struct InputOptions {
  TextOptions text;
  std::string mz_column;  ///< a column's name, or its number from 1
  std::string intensity_column;
  std::string rt_column;
  std::string sample_column;
  std::vector<std::string> intensity_columns;  ///< of a wide table, one for each sample; * and ? are wildcards
  TimeUnit rt_unit = TimeUnit::Auto;
  Polarity polarity = Polarity::Unknown;
  SpectrumType spectrum_type = SpectrumType::Auto;
  std::vector<std::string> sample_names;  ///< one for each sample, in input order

  std::optional<double> rt_min;  ///< seconds
  std::optional<double> rt_max;
  double min_intensity = 0;
  bool auto_threshold = false;  ///< find the noise threshold from the intensities
  double min_sn = 0;
  std::vector<std::string> series;  ///< the numbers of the scan series to use
};

}  // namespace mixtura
