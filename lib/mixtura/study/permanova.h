// Tests of groups on the dissimilarities of their samples.
#pragma once

#include <mixtura/numeric/symmetric_matrix.h>
#include <mixtura/study/hypothesis_tests.h>

#include <span>
#include <vector>

namespace mixtura {

/// The samples of each group, as indices into the dissimilarities.
using GroupMembers = std::vector<std::vector<std::size_t>>;

/// Whether the groups lie apart, as vegan's `adonis2`. The statistic is the pseudo-F, and the effect is R².
TestResult permanova(const SymmetricMatrix& distances, const GroupMembers& groups, int permutations, int seed);

/// The p value that groups of these sizes cannot go below: one over the ways to split their samples so.
double leastPermutationP(const GroupMembers& groups);

/// Whether the groups differ in their spread, as vegan's `anova(betadisper())`: the F of the samples' distances to
/// their group's spatial median. It uses the groups of three or more, because two samples lie equally far from it.
TestResult dispersionTest(const SymmetricMatrix& distances, const GroupMembers& groups);

}  // namespace mixtura
