// From the elements of mzXML to those of mzML. What has no term there becomes a user parameter.
#pragma once

#include <mixtura/io/xml/spectrum.h>
#include <mixtura/io/xml/xml_element.h>

namespace mixtura {

/// The mzML element with the source files, instruments and processing of an msRun element.
XmlElement mzmlOfMsRun(const XmlElement& ms_run);

/// `spectrum` is what the reader made of `scan`, and is decoded.
XmlElement spectrumOfMzxmlScan(const XmlElement& scan, const FileSpectrum& spectrum, bool zlib);

}  // namespace mixtura
