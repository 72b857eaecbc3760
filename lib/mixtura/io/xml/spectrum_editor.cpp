#include <mixtura/base/text.h>
#include <mixtura/io/xml/mzml_elements.h>
#include <mixtura/io/xml/spectrum_editor.h>
#include <mixtura/spectra/scan_outline.h>

#include <algorithm>

namespace mixtura {
namespace {

/// The new values have 64 bits, because 32 would round m/z by up to 0.06 ppm. They are compressed if the old ones were.
void refill(XmlElement& array, std::span<const double> values, const CvTerm& content, const CvTerm& unit) {
  XmlElement refilled = dataArray(values, content, unit, findTerm(array, {"MS:1000576"}) == nullptr);
  const XmlElement& old_content = *findTerm(array, content);
  if (!old_content["unitAccession"].empty()) *findTerm(refilled, content) = old_content;
  for (XmlElement& parameter : array.children) {
    if (parameter.name == "userParam") refilled.add(std::move(parameter));
  }
  array = std::move(refilled);
}

}  // namespace

SpectrumEditor::SpectrumEditor(const XmlElement& mzml) {
  if (const XmlElement* groups = mzml.find(groups_.name)) groups_ = *groups;
}

void SpectrumEditor::spellOutGroups(XmlElement& element) const {
  std::vector<XmlElement> children;
  for (XmlElement& child : element.children) {
    if (child.name != "referenceableParamGroupRef") {
      children.push_back(std::move(child));
      continue;
    }
    const auto group =
        std::ranges::find(groups_.children, child["ref"], [](const XmlElement& one) { return one["id"]; });
    if (group != groups_.children.end())
      children.insert(children.end(), group->children.begin(), group->children.end());
  }
  element.children = std::move(children);
}

void SpectrumEditor::shift(XmlElement& spectrum, std::vector<double> mz,
                           const std::function<double(double)>& correct) const {
  std::ranges::transform(mz, mz.begin(), correct);
  for (XmlElement& array : spectrum.child("binaryDataArrayList").children) {
    spellOutGroups(array);
    if (findTerm(array, kMzArrayTerm) != nullptr) refill(array, mz, kMzArrayTerm, kMzUnit);
  }
  for (const CvTerm& term : {kBaseMzTerm, kLowestMzTerm, kHighestMzTerm}) {
    XmlElement* parameter = findTerm(spectrum, term);
    const std::optional<double> value = parameter != nullptr ? parseNumber((*parameter)["value"]) : std::nullopt;
    if (value) parameter->set("value", xmlNumber(correct(*value)));
  }
}

void SpectrumEditor::replace(XmlElement& spectrum, const Scan& peaks, bool still_fit) const {
  spectrum.set("defaultArrayLength", std::to_string(peaks.mz.size()));
  std::vector<XmlElement>& arrays = spectrum.child("binaryDataArrayList").children;
  for (XmlElement& array : arrays) {
    spellOutGroups(array);
    if (findTerm(array, kMzArrayTerm) != nullptr) {
      refill(array, peaks.mz, kMzArrayTerm, kMzUnit);
    } else if (findTerm(array, kIntensityArrayTerm) != nullptr) {
      refill(array, peaks.intensity, kIntensityArrayTerm, kCountsUnit);
    } else if (!still_fit) {
      array.children.clear();
    }
  }
  std::erase_if(arrays, [](const XmlElement& array) { return array.children.empty(); });

  spellOutGroups(spectrum);
  std::erase_if(spectrum.children, [](const XmlElement& child) {
    return child["accession"] == kProfileTerm.accession || child["accession"] == "MS:1000525";
  });
  if (findTerm(spectrum, kCentroidTerm) == nullptr) spectrum.add(cvParam(kCentroidTerm));
  const ScanOutline outline = outlineOf(peaks);
  for (const auto& [term, value] : {std::pair{kTotalCurrentTerm, outline.total_intensity},
                                    {kBaseMzTerm, outline.base_mz},
                                    {kBaseIntensityTerm, outline.base_intensity},
                                    {kLowestMzTerm, outline.lowest_mz},
                                    {kHighestMzTerm, outline.highest_mz}}) {
    if (XmlElement* parameter = findTerm(spectrum, term)) parameter->set("value", xmlNumber(value));
  }
}

}  // namespace mixtura
