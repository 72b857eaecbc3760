#include <mixtura/formula/matcher.h>

#include <algorithm>
#include <cmath>

namespace mixtura {

Matcher::Matcher(const FormulaLibrary& library, std::vector<Ion> ions, double ppm)
    : library_(&library), ions_(std::move(ions)), ppm_(ppm) {}

void Matcher::match(double mz, std::vector<Candidate>& found) const {
  thread_local std::vector<LibraryEntry> entries;
  found.clear();
  for (std::size_t ion = 0; ion < ions_.size(); ++ion) {
    const double measured = ions_[ion].neutralMass(mz);
    const double window = measured * ppm_ * 1e-6;
    entries.clear();
    library_->find(std::max(measured - window, space().rules().mass_min),
                   std::min(measured + window, space().rules().mass_max), entries);
    std::ranges::sort(entries);
    const std::size_t earlier = found.size();
    for (const auto& [mass, atoms] : entries) {
      const Candidate candidate{mass, (measured - mass) / mass * 1e6, atoms, static_cast<std::uint16_t>(ion)};
      const auto is_same = [&](const Candidate& other) { return isSameIon(candidate, other); };
      if (std::ranges::none_of(std::span(found).first(earlier), is_same)) found.push_back(candidate);
    }
  }
}

bool Matcher::covers(double mz) const {
  return std::ranges::any_of(ions_, [&](const Ion& ion) { return space().admitsMass(ion.neutralMass(mz)); });
}

bool Matcher::isSameIon(const Candidate& a, const Candidate& b) const {
  constexpr double kProtonRounding = 1e-7;  // a proton weighs 14 nDa more than H less an electron
  const Ion& first = ions_[a.ion];
  const Ion& second = ions_[b.ion];
  return first.charge == second.charge && std::abs(first.mz(a.mass) - second.mz(b.mass)) < kProtonRounding &&
         Formula(first.change).add(space().formula(a.atoms), first.molecules) ==
             Formula(second.change).add(space().formula(b.atoms), second.molecules);
}

}  // namespace mixtura
