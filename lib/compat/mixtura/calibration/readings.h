// The ions that a spectrum's peaks might be, before its mass error is known.
#pragma once

#include <mixtura/formula/formula_library.h>
#include <mixtura/formula/spectrum.h>
#include <mixtura/model/reference_ion.h>

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace mixtura {

/// "This peak is that ion."
struct Reading {
  std::size_t position;  ///< of the peak in its spectrum
  double mz;
  double reference_mz;
  double weight;           ///< about 1 for the most plausible formulas
  std::uint32_t question;  ///< readings that share it exclude each other, and stand together in a list
  std::uint32_t group;     ///< a homologous series or a listed calibrant: its readings are right or wrong together
  Formula formula;         ///< neutral; empty for a listed calibrant
  std::string ion;         ///< the ion type, or the name of a listed calibrant

  [[nodiscard]] double ppm() const { return (mz / reference_mz - 1) * 1e6; }
};

using Libraries = std::vector<std::unique_ptr<FormulaLibrary>>;

/// The formulas that self-calibration considers: few enough to be told apart at an error of many ppm. They are rich
/// in oxygen or in nitrogen, but not in both.
Libraries calibrationLibraries();

/// Finds CH2 series from the spacing of peaks alone, and reads their strongest members as the libraries' molecules.
/// The first of `ions` is the likeliest.
std::vector<Reading> seriesReadings(const Spectrum& spectrum, const Libraries& libraries, std::span<const Ion> ions,
                                    double window_ppm);

/// The peaks around each calibrant. Calibrants of the other polarity are passed over.
std::vector<Reading> listReadings(const Spectrum& spectrum, std::span<const ReferenceIon> calibrants,
                                  double window_ppm);

}  // namespace mixtura
