// Released in 1.0.0. New code includes <mixtura/io/xml/mzml_output.h>.
#pragma once

#include <mixtura/io/xml/mzml_output.h>

namespace mixtura {

inline constexpr std::string_view kMzmlProcessingId = "mixtura_processing";

inline void beginMzml(XmlWriter& xml, const CvTerm& content) {
  XmlElement mzml = newMzml(content);
  const MzmlMender mender(mzml);
  mzml.open(xml);
  for (const XmlElement& part : mzml.children) part.name == "run" ? part.open(xml) : part.write(xml);
}

inline void writeCvParam(XmlWriter& xml, const CvTerm& term, std::string_view value = {}, const CvTerm& unit = {}) {
  cvParam(term, value, unit).write(xml);
}

inline void writeMzmlArray(XmlWriter& xml, std::span<const double> values, const CvTerm& content, const CvTerm& unit) {
  dataArray(values, content, unit).write(xml);
}

}  // namespace mixtura
