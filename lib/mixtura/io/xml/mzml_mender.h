// Many files break the mzML standard in small ways, and a copy of one should not. What is valid is left as it is.
#pragma once

#include <mixtura/io/xml/xml_element.h>

#include <map>
#include <set>
#include <string>

namespace mixtura {

class MzmlMender {
 public:
  /// Completes and mends the mzML element, which must not hold its lists of spectra and chromatograms.
  explicit MzmlMender(XmlElement& mzml);

  /// Mends a part of that document: the order and counts of its elements, its references, and the terms, units and
  /// elements that must be there. Where the file does not say what they are, they are the most general ones.
  void mend(XmlElement& element, bool in_spectrum = false) const;

 private:
  void collectIds(XmlElement& element);
  void mendReferences(XmlElement& element) const;

  std::set<std::string, std::less<>> ids_;
  std::map<std::string, std::string, std::less<>> first_id_;  ///< by the name of the element
};

}  // namespace mixtura
