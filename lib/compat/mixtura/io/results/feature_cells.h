// Cells that the tables of series and of trends share.
#pragma once

#include <mixtura/io/table_writer.h>
#include <mixtura/model/feature_table.h>

#include <cmath>
#include <string_view>

namespace mixtura {

inline constexpr int kFeatureTimeDecimals = 4;

inline RowBuffer& formatTime(const FeatureTable& table, std::size_t feature, RowBuffer& row) {
  return table.rt.empty() ? row.missing() : row.rounded(table.rt[feature], kFeatureTimeDecimals);
}

/// The feature's sample in a peak table of several; otherwise empty.
inline std::string_view listNameOf(const FeatureTable& table, std::size_t feature) {
  return table.list.empty() ? std::string_view() : table.list_names[table.list[feature]];
}

/// The cells `rt_min` and `rt_max` of some features.
class TimeSpan {
 public:
  void include(const FeatureTable& table, std::size_t feature) {
    if (table.rt.empty()) return;
    earliest_ = std::fmin(earliest_, table.rt[feature]);
    latest_ = std::fmax(latest_, table.rt[feature]);
  }

  RowBuffer& format(RowBuffer& row) const {
    return row.rounded(earliest_, kFeatureTimeDecimals).rounded(latest_, kFeatureTimeDecimals);
  }

 private:
  double earliest_ = NAN;
  double latest_ = NAN;
};

}  // namespace mixtura
