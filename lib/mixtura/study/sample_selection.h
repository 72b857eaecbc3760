// Tables of some of the samples, so that the others, such as blanks, have no part in a normalisation or comparison.
#pragma once

#include <mixtura/model/assignment_table.h>
#include <mixtura/model/feature_table.h>

#include <span>

namespace mixtura {

/// With only the formulas that these samples have. `samples` must ascend.
AssignmentTable tableOfSamples(const AssignmentTable& table, std::span<const std::size_t> samples);

/// With all the features.
FeatureTable tableOfSamples(const FeatureTable& table, std::span<const std::size_t> samples);

}  // namespace mixtura
