// Non-metric multidimensional scaling in two dimensions.
#pragma once

#include <mixtura/numeric/symmetric_matrix.h>

#include <array>
#include <string>
#include <vector>

namespace mixtura {

struct NmdsMap {
  /// Centred, turned to their principal axes, and as far apart as the dissimilarities in the root mean square.
  std::vector<std::array<double, 2>> points;
  double stress = 0;  ///< Kruskal's stress 1, from 0 to 1; equal dissimilarities may get unequal distances
};

/// The best map from a classical scaling and a fixed series of random starts. It needs at least three samples.
NmdsMap nmds(const SymmetricMatrix& dissimilarities);

/// Why the distances in a map should not be read, or empty.
std::string doubtAbout(const NmdsMap& map);

}  // namespace mixtura
