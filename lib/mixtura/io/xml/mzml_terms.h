// What the terms of the PSI-MS vocabulary say about a spectrum, a precursor or an array.
#pragma once

#include <mixtura/io/xml/spectrum.h>
#include <mixtura/io/xml/xml_reader.h>

#include <optional>
#include <string>
#include <string_view>

namespace mixtura {

/// A cvParam. Its text belongs to the attributes.
struct MzmlTerm {
  explicit MzmlTerm(const XmlAttributes& attributes);

  int accession = 0;  ///< the number after `MS:`
  std::string_view name;
  std::string_view value;
  std::string_view unit_accession;
  std::string_view unit_name;
};

/// A binaryDataArray element while it is read.
struct OpenArray {
  enum class Content { Other, Mz, Intensity, SignalToNoise, Wavelength, Mobility };

  BinaryArray array;
  Content content = Content::Other;
  std::string unknown_compression;

  void apply(const MzmlTerm& term);
  [[nodiscard]] bool isNeeded() const {
    return content == Content::Mz || content == Content::Intensity || content == Content::SignalToNoise;
  }
};

/// A spectrum element while it is read.
struct OpenSpectrum {
  FileSpectrum spectrum;
  bool is_fragment = false;
  bool is_optical = false;
  std::optional<double> window_low;
  std::optional<double> window_high;

  void apply(const MzmlTerm& term);
  void applyToPrecursor(const MzmlTerm& term);
  void add(OpenArray open);
  FileSpectrum finish();
};

}  // namespace mixtura
