#pragma once

#include <mixtura/io/xml/xml_element.h>
#include <mixtura/model/run.h>

#include <functional>
#include <optional>
#include <vector>

namespace mixtura {

/// Changes the points of mzML's spectrum elements, and the terms that describe them.
class SpectrumEditor {
 public:
  /// `mzml` defines the groups of parameters that spectra may refer to.
  explicit SpectrumEditor(const XmlElement& mzml);

  /// Passes each m/z through `correct`, and leaves all else. `mz` is the spectrum's array, in the order of the file.
  void shift(XmlElement& spectrum, std::vector<double> mz, const std::function<double(double)>& correct) const;

  /// Makes it the centroid spectrum of these peaks. Further arrays, such as charges, go unless they `still_fit`.
  void replace(XmlElement& spectrum, const Scan& peaks, bool still_fit) const;

 private:
  /// Puts the parameters of groups in place of the references to them, so that they can be changed.
  void spellOutGroups(XmlElement& element) const;

  XmlElement groups_{"referenceableParamGroupList"};
};

}  // namespace mixtura
