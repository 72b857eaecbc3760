// The groups that are put on trial: all ions with the same traits, each class, each class at one number of oxygen
// atoms, and each connected series, within a class and across classes.
#pragma once

#include <mixtura/formula/scoring/mixture.h>

#include <vector>

namespace mixtura::scoring {

/// Gives each group its likeliest account. Returns how many peaks changed.
std::size_t exchangeGroups(Mixture& mixture);

/// Changes nothing. Returns for each peak the chance that its first reading falls with a group.
std::vector<float> doubtGroups(Mixture& mixture);

}  // namespace mixtura::scoring
