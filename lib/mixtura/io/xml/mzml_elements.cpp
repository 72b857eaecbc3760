#include <mixtura/base/version.h>
#include <mixtura/io/xml/binary_array.h>
#include <mixtura/io/xml/mzml_elements.h>
#include <mixtura/io/xml/spectrum_reader.h>

#include <algorithm>
#include <cmath>

namespace mixtura {
namespace {

std::string_view vocabularyOf(const CvTerm& term) {
  return term.accession.substr(0, term.accession.find(':'));
}

XmlElement scanElement(double rt, const ScanSeries& series) {
  XmlElement scan("scan");
  if (!std::isnan(rt)) scan.add(cvParam(kStartTimeTerm, xmlNumber(rt), kSecondUnit));
  if (series.faims_volts) {
    scan.add(
        cvParam({"MS:1001581", "FAIMS compensation voltage"}, xmlNumber(*series.faims_volts), {"UO:0000218", "volt"}));
  }
  for (const auto [low, high] : series.windows) {
    scan.child("scanWindowList")
        .add({"scanWindow",
              {},
              {cvParam({"MS:1000501", "scan window lower limit"}, xmlNumber(low), kMzUnit),
               cvParam({"MS:1000500", "scan window upper limit"}, xmlNumber(high), kMzUnit)}});
  }
  return scan;
}

std::string unusedId(const XmlElement& list, std::string_view stem) {
  std::string id(stem);
  const auto has_id = [&id](const XmlElement& other) { return other["id"] == id; };
  for (int number = 2; std::ranges::any_of(list.children, has_id); ++number) id = fmt::format("{}_{}", stem, number);
  return id;
}

std::string addOwnSoftware(XmlElement& list) {
  for (const XmlElement& software : list.children) {
    if (software["id"].starts_with("mixtura") && software["version"] == version()) return std::string(software["id"]);
  }
  std::string id = unusedId(list, "mixtura");
  list.add({"software", {{"id", id}, {"version", version()}}, {cvParam(kOtherSoftwareTerm, "Mixtura")}});
  return id;
}

}  // namespace

XmlElement cvParam(const CvTerm& term, std::string_view value, const CvTerm& unit) {
  XmlElement parameter(
      "cvParam", {{"cvRef", vocabularyOf(term)}, {"accession", term.accession}, {"name", term.name}, {"value", value}});
  if (!unit.accession.empty()) setUnit(parameter, unit);
  return parameter;
}

XmlElement userParam(std::string_view name, std::string_view value) {
  return {"userParam", {{"name", name}, {"type", "xsd:string"}, {"value", value}}};
}

void setUnit(XmlElement& parameter, const CvTerm& unit) {
  parameter.set("unitCvRef", std::string(vocabularyOf(unit)));
  parameter.set("unitAccession", std::string(unit.accession));
  parameter.set("unitName", std::string(unit.name));
}

XmlElement* findTerm(XmlElement& element, const CvTerm& term) {
  const auto found =
      std::ranges::find(element.children, term.accession, [](const XmlElement& child) { return child["accession"]; });
  return found == element.children.end() ? nullptr : &*found;
}

XmlElement dataArray(std::span<const double> values, const CvTerm& content, const CvTerm& unit, bool zlib) {
  const CvTerm compression = zlib ? CvTerm{"MS:1000574", "zlib compression"} : CvTerm{"MS:1000576", "no compression"};
  XmlElement array("binaryDataArray", {},
                   {cvParam({"MS:1000523", "64-bit float"}), cvParam(compression), cvParam(content, {}, unit)});
  const std::string& base64 = array.child("binary").text = encodeBase64(values, std::endian::little, zlib);
  array.set("encodedLength", std::to_string(base64.size()));
  return array;
}

XmlElement spectrumElement(const Scan& scan, const ScanSeries& series, const SpectrumFacts& facts) {
  XmlElement spectrum("spectrum", {{"id", facts.id}, {"defaultArrayLength", std::to_string(scan.mz.size())}});
  spectrum.add(cvParam(facts.kind));
  if (facts.ms_level > 0) spectrum.add(cvParam(kMsLevelTerm, std::to_string(facts.ms_level)));
  if (facts.type == SpectrumType::Centroid) spectrum.add(cvParam(kCentroidTerm));
  if (facts.type == SpectrumType::Profile) spectrum.add(cvParam(kProfileTerm));
  if (facts.polarity == Polarity::Positive) spectrum.add(cvParam({"MS:1000130", "positive scan"}));
  if (facts.polarity == Polarity::Negative) spectrum.add(cvParam({"MS:1000129", "negative scan"}));
  spectrum.child("scanList").add(scanElement(scan.rt, series));
  XmlElement& arrays = spectrum.child("binaryDataArrayList");
  arrays.add(dataArray(scan.mz, kMzArrayTerm, kMzUnit, facts.zlib));
  arrays.add(dataArray(scan.intensity, kIntensityArrayTerm, kCountsUnit, facts.zlib));
  return spectrum;
}

std::string addProcessing(XmlElement& mzml, std::string_view earlier, std::span<const CvTerm> actions) {
  const std::string software = addOwnSoftware(mzml.child("softwareList"));
  XmlElement& list = mzml.child("dataProcessingList");
  const auto before = std::ranges::find(list.children, earlier, [](const XmlElement& one) { return one["id"]; });
  XmlElement processing = before == list.children.end() ? XmlElement("dataProcessing") : *before;
  std::int64_t order = 0;
  for (const XmlElement& method : processing.children) {
    order = std::max(order, std::int64_t{1} + parseCount(method["order"]).value_or(0));
  }
  XmlElement& method =
      processing.add({"processingMethod", {{"order", std::to_string(order)}, {"softwareRef", software}}});
  for (const CvTerm& action : actions) method.add(cvParam(action));

  std::string id = unusedId(list, "mixtura_processing");
  processing.set("id", id);
  list.add(std::move(processing));
  return id;
}

XmlElement newMzml(const CvTerm& content) {
  XmlElement mzml("mzML");
  mzml.child("fileDescription").child("fileContent").add(cvParam(content));
  addProcessing(mzml, {}, {&kConversionTerm, 1});
  return mzml;
}

}  // namespace mixtura
