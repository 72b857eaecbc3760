// The flags that the tools which read assignments have in common.
#pragma once

#include <mixtura/evaluation/normalization.h>
#include <mixtura/io/assignment_import.h>
#include <mixtura/openms/tool.h>

#include <string>
#include <utility>
#include <vector>

namespace mixtura {

/// What the flags of a tool's assignment input have to say about its formats.
inline constexpr const char* kAssignmentFormatsHelp =
    "from FormulaAssigner or FormulaFilter, or from Bruker, PetroOrg, Formularity, CoreMS or any table with m/z and "
    "formula";

void declareImportOptions(Tool& tool, ImportOptions& options);

template <class Value = Normalization>
std::vector<std::pair<std::string, Value>> normalizationChoices() {
  return {std::begin(kNormalizationNames), std::end(kNormalizationNames)};
}

inline constexpr const char* kNormalizationHelp =
    "per cent of each sample's base peak (bp), of its sum, of the sum of the formulas that all samples have "
    "(sum_ubiq) or of its -n_rank largest rows (sum_rank); none keeps the intensities";

void declareRankCount(Tool& tool, NormalizationOptions& options);

/// Declares -normalization and -n_rank. `subject` is what the method applies to, and `otherwise` what auto comes to
/// where the samples have no common rel_intensity.
void declareNormalization(Tool& tool, NormalizationOptions& options, std::string_view subject,
                          std::string_view otherwise);

}  // namespace mixtura
