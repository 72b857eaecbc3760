// The tables of MixtureStatistics that know the design. They refer to their arguments.
#pragma once

#include <mixtura/io/columns.h>
#include <mixtura/study/design.h>
#include <mixtura/study/quantities.h>

#include <span>

namespace mixtura {

/// Appends the design's columns to a table with one row for each of its samples. A name that the table has already
/// gets `sample_` in front.
ResultTable withDesign(ResultTable table, const Design& design);

/// With the sample's `group` where `groups` has any.
ResultTable classShareTable(std::span<const SampleClassShare> shares, const Design& design, const Groups& groups);

ResultTable groupTable(std::span<const GroupMean> means);

}  // namespace mixtura
