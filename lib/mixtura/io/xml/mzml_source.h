// Streams all that an mzML or mzXML file holds as the elements of mzML.
#pragma once

#include <mixtura/io/file_kind.h>
#include <mixtura/io/xml/spectrum.h>
#include <mixtura/io/xml/xml_element.h>

#include <functional>

namespace mixtura {

/// These are called in this order, and none of them for a file without spectra.
struct MzmlParts {
  /// The mzML element and the spectrumList, both without their content of spectra and chromatograms.
  std::function<void(XmlElement mzml, XmlElement spectrum_list)> take_header;

  /// With what readSpectra gives for it, which may be decoded already.
  std::function<void(XmlElement spectrum, FileSpectrum& read)> take_spectrum;

  /// The chromatogramList, if there is one.
  std::function<void(XmlElement list)> take_chromatograms;
};

void readAsMzml(InputFile& file, FileKind kind, const MzmlParts& parts);

}  // namespace mixtura
