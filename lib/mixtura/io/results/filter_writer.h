// The outputs of FormulaFilter.
#pragma once

#include <mixtura/evaluation/formula_filter.h>
#include <mixtura/io/assignment_reader.h>
#include <mixtura/io/output_file.h>

#include <string>
#include <utility>
#include <vector>

namespace mixtura {

/// Copies the kept rows from the files, with the new counts, the relative intensity and its method.
void writeFilteredRows(const std::vector<AssignmentFile>& files, const AssignmentTable& table,
                       const FilterResult& result, const OutputFile& file, const Report& report);

struct FilterProvenance {
  std::vector<std::string> inputs;  ///< paths
  std::vector<std::pair<std::string, std::string>> settings;
};

/// The table `section name value`, from which the filtering can be checked and repeated.
void writeFilterReport(const FilterProvenance& provenance, const AssignmentTable& table, const FilterResult& result,
                       const OutputFile& file);

}  // namespace mixtura
