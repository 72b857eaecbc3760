// [M+NH4]+ of M is the very ion that [M+H]+ of M + NH3 is, so no mass tells them apart. Other ions of M can.
#pragma once

#include <mixtura/formula/scoring.h>
#include <mixtura/formula/scoring/naming.h>
#include <mixtura/formula/scoring/surroundings.h>

#include <span>
#include <vector>

namespace mixtura::scoring {

/// A peak with a formula.
struct NamedPeak {
  std::size_t position;
  IonFormula formula;
  Candidate* name;
};

/// For each ion type that an earlier one can mimic, counts the peaks whose molecule is also seen as another ion. If
/// chance does not explain them, or the user named the type and times confirm the pairs, those peaks are renamed.
/// The first `named` ion types are the user's.
std::vector<TwinIonType> settleAdducts(std::span<const NamedPeak> peaks, const Surroundings& around, Namer& namer,
                                       std::size_t named);

}  // namespace mixtura::scoring
