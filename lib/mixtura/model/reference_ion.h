#pragma once

#include <string>

namespace mixtura {

/// An ion of known m/z.
struct ReferenceIon {
  std::string name;     ///< may be empty
  double mz = 0;        ///< as the file gives it: 0 beside a formula alone, and at times the mass of a neutral molecule
  int charge = 0;       ///< signed; 0 where the file gives none
  std::string formula;  ///< as the file spells it; may be empty
};

}  // namespace mixtura
