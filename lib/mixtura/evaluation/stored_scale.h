// Whether the relative intensities that a table holds can be compared between its samples.
#pragma once

#include <mixtura/model/assignment_table.h>

#include <string>

namespace mixtura {

struct StoredScale {
  bool is_common = false;
  std::string name;     ///< as Normalizer has it
  std::string warning;  ///< says that samples which differ are normalised anew by the base peak
};

/// Each sample's fact `normalization` decides. Tables of release 1.0.0 lack it, so their values are checked against
/// the three methods that leave a mark: a largest value of 100, a sum of 100, or the intensities themselves.
StoredScale storedScale(const AssignmentTable& table);

}  // namespace mixtura
