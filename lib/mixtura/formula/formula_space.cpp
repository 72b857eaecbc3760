#include <mixtura/base/error.h>
#include <mixtura/formula/formula_space.h>

#include <algorithm>
#include <cmath>
#include <random>

namespace mixtura {
namespace {

constexpr std::int64_t kMillion = 1'000'000;

/// Rule 6 of Kind and Fiehn 2007, as UltraMassExplorer applies it.
bool hasTooManyHeteroatoms(const Atoms& atoms) {
  const int n = atoms[kN], o = atoms[kO], p = atoms[kP], s = atoms[kS];
  return (std::min({o, p, s}) > 1 && (o >= 14 || p >= 3 || s >= 3)) ||
         (std::min({n, p, s}) > 1 && (n >= 4 || p >= 3 || s >= 3)) ||
         (std::min({n, o, s}) > 6 && (n >= 19 || o >= 14 || s >= 8)) ||
         (std::min({n, o, p}) > 3 && (n >= 11 || o >= 22 || p >= 6)) ||
         (std::min({n, o, p, s}) > 1 && (n >= 10 || o >= 20 || p >= 4 || s >= 3));
}

bool isIsotope(const ElementRange& range) {
  return mainIsotope(range.nuclide) != range.nuclide;
}

/// Deuterium is too rare to be seen in a natural pattern, and an isotope that must be present is not natural either.
bool isLabel(const ElementRange& range, const LibraryRules& rules) {
  return range.min > 0 || range.nuclide == nuclideId("D") ||
         std::ranges::any_of(rules.labels, [&](const std::string& name) { return nuclideId(name) == range.nuclide; });
}

void checkRules(const LibraryRules& rules, const std::vector<ElementRange>& ranges) {
  if (rules.mass_min >= rules.mass_max) {
    fail(Fault::IllegalParameter, "-mass_min ({}) must be below -mass_max ({}).", rules.mass_min, rules.mass_max);
  }
  if (rules.dbe_max && rules.dbe_min > *rules.dbe_max) {
    fail(Fault::IllegalParameter, "-dbe_min ({}) must not exceed -dbe_max ({}).", rules.dbe_min, *rules.dbe_max);
  }
  for (const std::optional<double>& ratio : {rules.max_oc, rules.max_nc, rules.max_pc, rules.max_sc}) {
    if (ratio && *ratio < 0) fail(Fault::IllegalParameter, "{} is not an element ratio. -1 switches one off.", *ratio);
  }
  if (ranges.size() > kMaxColumns) {
    fail(Fault::IllegalParameter, "A library can have {} elements and isotopes, not {}.", kMaxColumns, ranges.size());
  }
  for (const std::string& label : rules.labels) {
    const auto range = std::ranges::find(ranges, nuclideId(label), &ElementRange::nuclide);
    if (range == ranges.end() || !isIsotope(*range)) {
      fail(Fault::IllegalParameter,
           "The label {} is not a minor isotope of the library. Give its range too: -labels 13C -elements 13C0-6.",
           label);
    }
  }
}

}  // namespace

FormulaSpace::FormulaSpace(LibraryRules rules) : rules_(std::move(rules)), name_(libraryName(rules_)) {
  const std::vector<ElementRange> ranges = elementRanges(rules_);
  checkRules(rules_, ranges);
  const bool keeps_empty_ranges = rules_.findsElements();
  for (const ElementRange& range : ranges) {
    if (!isIsotope(range) && (range.max > 0 || keeps_empty_ranges || columns_.size() < kCommonColumns))
      addColumn(range);
  }
  element_columns_ = columns_.size();
  for (const ElementRange& range : ranges) {
    if (isIsotope(range) && range.max > 0 && isLabel(range, rules_)) addColumn(range);
  }
  molecule_columns_ = columns_.size();
  for (const ElementRange& range : ranges) {
    if (isIsotope(range) && range.max > 0 && !isLabel(range, rules_)) addColumn(range);
  }

  const std::pair<CommonColumn, std::optional<double>> ratios[] = {
      {kO, rules_.max_oc}, {kN, rules_.max_nc}, {kP, rules_.max_pc}, {kS, rules_.max_sc}};
  for (const auto& [column, limit] : ratios) {
    if (limit) ratio_limits_.push_back({column, std::llround(*limit * kMillion)});
  }
}

void FormulaSpace::addColumn(const ElementRange& range) {
  AtomColumn column{.range = range,
                    .element = columns_.size(),
                    .mass = nuclides()[range.nuclide].mass,
                    .valence_excess = valence(range.nuclide) - 2,
                    .key = std::mt19937_64(columns_.size())() | 1U};
  if (isIsotope(range)) {
    const NuclideId main = mainIsotope(range.nuclide);
    const std::optional<std::size_t> element = columnOf(main);
    if (!element) {
      fail(Fault::IllegalParameter, "The isotope {} needs a range for its element too: add {}0-{} to -elements.",
           nuclideName(range.nuclide), nuclideName(main), range.max);
    }
    column.element = *element;
    column.mass -= columns_[*element].mass;
    column.valence_excess = 0;
  }
  columns_.push_back(column);
}

std::optional<std::size_t> FormulaSpace::columnOf(NuclideId nuclide) const {
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    if (columns_[i].range.nuclide == nuclide) return i;
  }
  return std::nullopt;
}

bool FormulaSpace::isMolecule(const Atoms& atoms) const {
  return std::ranges::all_of(std::span(atoms).first(columns_.size()).subspan(molecule_columns_),
                             [](int count) { return count == 0; });
}

double FormulaSpace::mass(const Atoms& atoms) const {
  double sum = 0;
  for (std::size_t i = 0; i < columns_.size(); ++i) sum += atoms[i] * columns_[i].mass;
  return sum;
}

int FormulaSpace::twiceDbe(const Atoms& atoms) const {
  int sum = 2;
  for (std::size_t i = 0; i < element_columns_; ++i) sum += atoms[i] * columns_[i].valence_excess;
  return sum;
}

std::uint64_t FormulaSpace::key(const Atoms& atoms) const {
  std::uint64_t sum = 0;
  for (std::size_t i = 0; i < molecule_columns_; ++i) sum += static_cast<std::uint64_t>(atoms[i]) * columns_[i].key;
  return sum;
}

bool FormulaSpace::admits(const Atoms& atoms) const {
  const int twice_dbe = twiceDbe(atoms);
  if (twice_dbe < 2 * rules_.dbe_min || (rules_.dbe_max && twice_dbe > 2 * *rules_.dbe_max)) return false;
  if (rules_.integer_dbe && twice_dbe % 2 != 0) return false;
  for (const RatioLimit& limit : ratio_limits_) {
    if (atoms[limit.column] * kMillion > atoms[kC] * limit.millionths) return false;
  }
  Atoms main_isotopes = atoms;
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const AtomColumn& column = columns_[i];
    if (atoms[i] < column.range.min || atoms[i] > column.range.max) return false;
    if (i < element_columns_) continue;
    main_isotopes[column.element] -= atoms[i];
    if (main_isotopes[column.element] < 0) return false;
  }
  return !(rules_.heteroatom_rule && hasTooManyHeteroatoms(atoms));
}

int FormulaSpace::leastCarbon(const Atoms& atoms) const {
  std::int64_t least = columns_[kC].range.min;
  for (const auto& [column, millionths] : ratio_limits_) {
    if (atoms[column] == 0) continue;
    if (millionths == 0) return kUnlimitedAtoms;
    least = std::max(least, (atoms[column] * kMillion + millionths - 1) / millionths);
  }
  return static_cast<int>(std::min<std::int64_t>(least, kUnlimitedAtoms));
}

std::pair<double, double> FormulaSpace::isotopeReach() const {
  double lighter = 0;
  double heavier = 0;
  for (const AtomColumn& isotope : std::span(columns_).subspan(element_columns_)) {
    const double fitting = rules_.mass_max / (columns_[isotope.element].mass + isotope.mass);
    (isotope.mass < 0 ? lighter : heavier) += std::abs(isotope.mass) * std::min<double>(isotope.range.max, fitting);
  }
  return {lighter, heavier};
}

Formula FormulaSpace::formula(const Atoms& atoms) const {
  Formula result;
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    if (atoms[i] == 0) continue;
    result.add(columns_[i].range.nuclide, atoms[i]);
    if (i >= element_columns_) result.add(columns_[columns_[i].element].range.nuclide, -atoms[i]);
  }
  return result;
}

Atoms FormulaSpace::atoms(const Formula& formula) const {
  Atoms result{};
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const NuclideId nuclide = columns_[i].range.nuclide;
    const int count = i < element_columns_ ? formula.count(nuclides()[nuclide].symbol) : formula.count(nuclide);
    result[i] = static_cast<std::int16_t>(count);
  }
  return result;
}

}  // namespace mixtura
