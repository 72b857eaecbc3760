#include <mixtura/formula/scoring/group_trial.h>
#include <mixtura/formula/scoring/groups.h>

#include <algorithm>
#include <map>
#include <numeric>

namespace mixtura::scoring {
namespace {

/// The peaks whose probable readings have the same label, in order of m/z.
template <class Label>
std::vector<Group> groupsBy(const Mixture& mixture, const Label& label) {
  std::map<std::uint64_t, Group> groups;
  for (std::uint32_t index = 0; index < mixture.size(); ++index) {
    if (const IonReading* best = mixture.probable(index, Mixture::kLeastToLearn))
      groups[label(index, *best)].push_back(index);
  }
  std::vector<Group> list;
  for (auto& [name, group] : groups) {
    if (group.size() > 1) list.push_back(std::move(group));
  }
  return list;
}

/// The sets that relations connect: those within a class, or all.
std::vector<Group> connectedSeries(Mixture& mixture, bool across_classes) {
  KeyMap<std::uint32_t> holders;
  std::vector<std::uint32_t> roots(mixture.size());
  std::iota(roots.begin(), roots.end(), 0);
  const auto rootOf = [&](std::uint32_t index) {
    while (roots[index] != index) index = roots[index] = roots[roots[index]];
    return index;
  };
  for (std::uint32_t index = 0; index < mixture.size(); ++index) {
    const IonReading* best = mixture.probable(index, Mixture::kLeastToLearn);
    if (best == nullptr) continue;
    const auto join = [&](std::uint64_t key) {
      if (const std::uint32_t holder = holders.get(key)) roots[rootOf(holder - 1)] = rootOf(index);
    };
    join(best->key);
    for (const Relation& relation : mixture.population().relations()) {
      if (across_classes || (relation.class_key == 0 && !relation.flips_parity) || relation.family != 0)
        join(best->key - relation.key);
    }
    holders[best->key] = index + 1;
  }
  return groupsBy(mixture, [&](std::uint32_t index, const IonReading&) { return rootOf(index); });
}

template <class Visit>
void forEachGroup(Mixture& mixture, const Visit& visit) {
  std::vector<Group> tested;
  const auto test = [&](std::vector<Group> groups) {
    std::ranges::stable_sort(groups, std::greater(), &Group::size);
    for (const Group& group : groups) {
      if (std::ranges::binary_search(tested, group) || isBeyondDoubt(mixture, group)) continue;
      GroupTrial trial(mixture, group);
      visit(trial);
    }
    tested.insert(tested.end(), groups.begin(), groups.end());
    std::ranges::sort(tested);
  };
  const ClassTable& classes = mixture.search().classes();
  test(groupsBy(mixture, [&](std::uint32_t, const IonReading& best) {
    return classes[best.formula.ion_class].traits.to_ulong();
  }));
  test(groupsBy(mixture, [](std::uint32_t, const IonReading& best) { return best.formula.ion_class; }));
  test(connectedSeries(mixture, false));
  test(groupsBy(mixture, [](std::uint32_t, const IonReading& best) {
    return std::uint64_t{best.formula.ion_class} << 16 | best.formula.o;
  }));
  test(connectedSeries(mixture, true));
}

}  // namespace

std::size_t exchangeGroups(Mixture& mixture) {
  std::size_t changed = 0;
  forEachGroup(mixture, [&](GroupTrial& trial) { changed += trial.exchange(); });
  return changed;
}

std::vector<float> doubtGroups(Mixture& mixture) {
  std::vector<float> doubts(mixture.size());
  forEachGroup(mixture, [&](GroupTrial& trial) { trial.doubt(doubts); });
  return doubts;
}

}  // namespace mixtura::scoring
