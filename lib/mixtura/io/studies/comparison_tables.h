// The tables of GroupComparison. They refer to the comparison.
#pragma once

#include <mixtura/io/columns.h>
#include <mixtura/study/group_comparison.h>

namespace mixtura {

/// One row for each formula or feature.
ResultTable variableTable(const Comparison& comparison);

/// One row for each test of whole samples.
ResultTable testTable(const Comparison& comparison);

}  // namespace mixtura
