#include <mixtura/formula/composition_model.h>

namespace mixtura {
namespace {

constexpr int kCounts = 64;
constexpr int kHydrogenBins = 32;
constexpr double kHydrogenBinWidth = 0.1;

// How many observations the more general distribution is worth.
constexpr double kPriorStrength = 20;
constexpr double kNewClassStrength = 10;
constexpr double kProfileStrength = 5;

int hydrogenBin(double ratio) {
  return static_cast<int>(ratio / kHydrogenBinWidth + 0.5);  // NOLINT(bugprone-incorrect-roundings): never negative
}

}  // namespace

CompositionModel::Profile::Profile() : oxygen(kCounts, 0.15), hydrogen(kHydrogenBins, 0.3) {}

void CompositionModel::Profile::add(double mz, int oxygen_atoms, int hydrogen_bin, double weight) {
  oxygen.add(mz, oxygen_atoms, weight);
  hydrogen.add(mz, hydrogen_bin, weight);
}

CompositionModel::CompositionModel(const Matcher& matcher, std::size_t asked_ions, bool plausibility)
    : prior_(matcher, asked_ions, plausibility),
      ions_(static_cast<int>(matcher.ions().size()), 0),
      heteroatoms_(matcher.space().moleculeColumns(), LocalCounts(kCounts, 0.02)) {
  heteroatoms_[kN] = LocalCounts(kCounts, 0.15);  // like oxygen, it comes in runs of counts
}

void CompositionModel::add(double mz, const Candidate& candidate, std::uint64_t class_key, double weight) {
  std::uint32_t& index = class_index_[class_key];
  if (index == 0) {
    index = classes_.size();
    classes_.emplace_back();
  }
  const int hydrogen = hydrogenBin(prior_.hydrogenRatio(candidate));
  classes_[index].add(mz, candidate.atoms[kO], hydrogen, weight);
  all_classes_.add(mz, candidate.atoms[kO], hydrogen, weight);
  ions_.add(mz, candidate.ion, weight);
  for (const std::size_t column : prior_.heteroatomColumns()) {
    heteroatoms_[column].add(mz, candidate.atoms[column], weight);
  }
}

double CompositionModel::probability(double mz, const Candidate& candidate, std::uint64_t class_key) const {
  double new_class = ions_.share(mz, candidate.ion, prior_.ofIon(candidate.ion), kPriorStrength);
  for (const std::size_t column : prior_.heteroatomColumns()) {
    const int count = candidate.atoms[column];
    new_class *= heteroatoms_[column].share(mz, count, prior_.ofHeteroatom(column, count), kPriorStrength);
  }
  const double ratio = prior_.hydrogenRatio(candidate);
  const int oxygen = candidate.atoms[kO];
  const int hydrogen = hydrogenBin(ratio);
  double of_oxygen = all_classes_.oxygen.share(mz, oxygen, prior_.ofOxygen(candidate), kPriorStrength);
  double of_hydrogen =
      all_classes_.hydrogen.share(mz, hydrogen, prior_.ofHydrogen(ratio) * kHydrogenBinWidth, kPriorStrength);

  double members = 0;
  if (const std::uint32_t index = class_index_.get(class_key)) {
    const Profile& own = classes_[index];
    of_oxygen = own.oxygen.share(mz, oxygen, of_oxygen, kProfileStrength);
    of_hydrogen = own.hydrogen.share(mz, hydrogen, of_hydrogen, kProfileStrength);
    // Discounted, so that a few doubtful matches cannot talk each other into a class.
    members = own.oxygen.total(mz);
    members *= members / (members + 1);
  }
  const double of_class = (members + kNewClassStrength * new_class) / (ions_.total(mz) + kNewClassStrength);
  return of_class * of_oxygen * of_hydrogen / kHydrogenBinWidth * prior_.latticeCell(candidate, ratio);
}

}  // namespace mixtura
