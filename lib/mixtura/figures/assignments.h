// The assignments of a figure as the methods take them, so that figures compute as the other tools do.
#pragma once

#include <mixtura/figures/dataset.h>
#include <mixtura/model/assignment_table.h>

namespace mixtura::figures {

/// The samples and formulas are those that occur in `rows`. The table needs its `peak_key`.
AssignmentTable assignmentTableOf(const Table& table, const Rows& rows);

/// Gives all samples a `rel_intensity` on one scale, and the `normalization` that names it. Adds `n_assignments` and
/// `n_occurrence` where the table lacks them. Returns the normaliser's warning.
std::string addEvaluationColumns(Table& table);

}  // namespace mixtura::figures
