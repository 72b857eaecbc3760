// The four normalisations of Leefmann et al. 2019 (UltraMassExplorer), Table 2.
#pragma once

#include <mixtura/model/assignment_table.h>

#include <span>
#include <string>
#include <utility>
#include <vector>

namespace mixtura {

enum class Normalization {
  None,
  BasePeak,
  Sum,
  SumOfUbiquitous,
  SumOfLargest,
  AsInTable,  ///< the table's `rel_intensity` where all samples have it on one scale, and otherwise BasePeak
};

/// The words of -normalization and of the column, which are those of the R package ume.
inline constexpr std::pair<const char*, Normalization> kNormalizationNames[] = {
    {"bp", Normalization::BasePeak},
    {"sum", Normalization::Sum},
    {"sum_ubiq", Normalization::SumOfUbiquitous},
    {"sum_rank", Normalization::SumOfLargest},
    {"none", Normalization::None}};

struct NormalizationOptions {
  Normalization method = Normalization::BasePeak;
  int largest_count = 200;
};

/// Turns intensities into per cent of their sample's reference.
struct Normalizer {
  std::vector<double> references;  ///< one for each sample; none where intensities stay as they are
  std::span<const double> stored;  ///< the table's `rel_intensity`, where that is taken over

  /// The scale, as the column states it: `sum`, or with the count of what was added up, `sum_rank:200`.
  /// Empty for stored values of which that is not known.
  std::string name;
  std::string warning;  ///< where the table's own values were set aside, or are in doubt

  /// NaN in a sample that has no reference intensity.
  [[nodiscard]] double relativeIntensity(const AssignmentTable& table, std::size_t row) const;
};

/// Adds what makeNormalizer needs of a table.
void requestNormalization(const NormalizationOptions& options, ColumnRequest& request);

/// Takes the references from the assigned rows among `kept`, so a peak counts once for each of its formulas.
/// SumOfUbiquitous is an Error (Incompatible) where no formula is in all samples that have such rows.
Normalizer makeNormalizer(const AssignmentTable& table, const std::vector<bool>& kept,
                          const NormalizationOptions& options);

}  // namespace mixtura
