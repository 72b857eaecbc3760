// Thermo's one-line description of a scan, such as `FTMS - p ESI cv=-45.00 SIM ms [200.00-300.00]`. Mixtura names the
// scan series of all instruments in this notation, in its summaries and in its files.
#pragma once

#include <mixtura/chem/ion.h>
#include <mixtura/model/scan_series.h>

#include <optional>
#include <string>
#include <string_view>

namespace mixtura {

/// The column of a table, and the user parameter of mzML, that name the series of a scan where a run has several.
inline constexpr std::string_view kSeriesColumn = "scan_series";

struct ScanFilter {
  ScanSeries series;
  Polarity polarity = Polarity::Unknown;
  std::optional<int> ms_level;
};

/// Passes over words that it does not know, and those like `lock` that do not change which ions are seen.
ScanFilter parseScanFilter(std::string_view text);

/// parseScanFilter gives the series back.
std::string scanSeriesName(const ScanSeries& series);

/// What the name of an analyser or detector, in any vendor's words, says about the analyser.
Analyser analyserOfComponent(std::string_view name);

}  // namespace mixtura
