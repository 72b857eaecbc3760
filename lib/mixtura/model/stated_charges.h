#pragma once

#include <mixtura/model/peak_table.h>

#include <optional>
#include <string_view>
#include <vector>

namespace mixtura {

/// `1-`, `-1`, `2+`, `+` or `2`.
std::optional<int> parseCharge(std::string_view cell);

/// The size of the charge that the input states for each peak, or 0. It stands in a column that passes through under
/// the input's name for it: `charge`, `z`, `Ion Charge` or `row charge`.
std::vector<int> statedCharges(const PeakTable& peaks);

}  // namespace mixtura
