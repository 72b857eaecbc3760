#include <fmt/core.h>
#include <mixtura/base/text.h>
#include <mixtura/io/xml/mzml_elements.h>
#include <mixtura/io/xml/mzxml_conversion.h>

#include <algorithm>
#include <array>

namespace mixtura {
namespace {

struct Translation {
  std::string_view source;  ///< an element or attribute of mzXML
  std::string_view word;    ///< that its value contains, in lower case
  CvTerm term;
};

/// The first that fits counts.
constexpr auto kTranslations = std::to_array<Translation>(
    {{"msIonisation", "nano", {"MS:1000398", "nanoelectrospray"}},
     {"msIonisation", "nsi", {"MS:1000398", "nanoelectrospray"}},
     {"msIonisation", "maldi", {"MS:1000075", "matrix-assisted laser desorption ionization"}},
     {"msIonisation", "matrix", {"MS:1000075", "matrix-assisted laser desorption ionization"}},
     {"msIonisation", "esi", {"MS:1000073", "electrospray ionization"}},
     {"msIonisation", "electrospray", {"MS:1000073", "electrospray ionization"}},
     {"msIonisation", "apci", {"MS:1000070", "atmospheric pressure chemical ionization"}},
     {"msIonisation", "pressure chemical", {"MS:1000070", "atmospheric pressure chemical ionization"}},
     {"msIonisation", "appi", {"MS:1000382", "atmospheric pressure photoionization"}},
     {"msIonisation", "pressure photo", {"MS:1000382", "atmospheric pressure photoionization"}},
     {"msMassAnalyzer", "orbitrap", {"MS:1000484", "orbitrap"}},
     {"msMassAnalyzer", "cyclotron", {"MS:1000079", "fourier transform ion cyclotron resonance mass spectrometer"}},
     {"msMassAnalyzer", "icr", {"MS:1000079", "fourier transform ion cyclotron resonance mass spectrometer"}},
     {"msMassAnalyzer", "tof", {"MS:1000084", "time-of-flight"}},
     {"msMassAnalyzer", "flight", {"MS:1000084", "time-of-flight"}},
     {"msMassAnalyzer", "trap", {"MS:1000264", "ion trap"}},
     {"msMassAnalyzer", "itms", {"MS:1000264", "ion trap"}},
     {"msMassAnalyzer", "quadrupole", {"MS:1000081", "quadrupole"}},
     {"msDetector", "inductive", {"MS:1000624", "inductive detector"}},
     {"msDetector", "electron multiplier", {"MS:1000253", "electron multiplier"}},
     {"activationMethod", "hcd", {"MS:1000422", "beam-type collision-induced dissociation"}},
     {"activationMethod", "cid", {"MS:1000133", "collision-induced dissociation"}},
     {"activationMethod", "etd", {"MS:1000598", "electron transfer dissociation"}},
     {"activationMethod", "ecd", {"MS:1000250", "electron capture dissociation"}},
     {"totIonCurrent", "", kTotalCurrentTerm},
     {"basePeakMz", "", kBaseMzTerm},
     {"basePeakIntensity", "", kBaseIntensityTerm},
     {"lowMz", "", kLowestMzTerm},
     {"highMz", "", kHighestMzTerm},
     {"precursorIntensity", "", {"MS:1000042", "peak intensity"}},
     {"precursorCharge", "", {"MS:1000041", "charge state"}}});

/// These attributes of a scan or precursor are written in other ways.
constexpr auto kConvertedAttributes = std::to_array<std::string_view>(
    {"num", "msLevel", "peaksCount", "polarity", "centroided", "retentionTime", "filterLine", "startMz", "endMz",
     "msInstrumentID", "compensationVoltage", "precursorScanNum", "activationMethod"});

/// A number becomes its term. Words stay as a user parameter, beside the term that they stand for.
void addTranslated(XmlElement& element, std::string_view source, std::string_view value) {
  if (trim(value).empty()) return;
  const std::string lower = lowerCase(value);
  const auto* known = std::ranges::find_if(kTranslations, [&](const Translation& one) {
    return one.source == source && lower.find(one.word) != std::string::npos;
  });
  const bool is_number = known != kTranslations.end() && known->word.empty();
  if (known != kTranslations.end()) element.add(cvParam(known->term, is_number ? trim(value) : ""));
  if (!is_number) element.add(userParam(source, value));
}

void addOtherAttributes(XmlElement& element, const XmlElement& given) {
  for (const auto& [name, value] : given.attributes) {
    if (std::ranges::count(kConvertedAttributes, name) == 0) addTranslated(element, name, value);
  }
}

/// Such as `<msModel value="…"/>`, `<nameValue name="…" value="…"/>`, `<comment>` or `<operator first="…"/>`.
void addRemark(XmlElement& element, const XmlElement& remark) {
  if (!remark["value"].empty()) {
    addTranslated(element, remark["name"].empty() ? remark.name : remark["name"], remark["value"]);
    return;
  }
  addTranslated(element, remark.name, remark.text);
  for (const auto& [name, value] : remark.attributes) addTranslated(element, remark.name + " " + name, value);
}

std::string instrumentId(std::string_view id) {
  return fmt::format("instrument_{}", id);
}

std::string addSoftware(XmlElement& mzml, const XmlElement& given) {
  XmlElement& list = mzml.child("softwareList");
  std::string id = fmt::format("software_{}", list.children.size() + 1);
  list.add({"software", {{"id", id}, {"version", given["version"]}}, {cvParam(kOtherSoftwareTerm, given["name"])}});
  return id;
}

void addSourceFile(XmlElement& mzml, const XmlElement& given, bool is_thermo) {
  const std::string_view path = given["fileName"];
  const std::size_t name_start = path.find_last_of("/\\") + 1;
  XmlElement& list = mzml.child("fileDescription").child("sourceFileList");
  XmlElement& file = list.add({"sourceFile",
                               {{"id", fmt::format("file_{}", list.children.size() + 1)},
                                {"name", path.substr(name_start)},
                                {"location", path.substr(0, name_start)}}});
  if (!given["fileSha1"].empty()) file.add(cvParam({"MS:1000569", "SHA-1"}, given["fileSha1"]));
  if (is_thermo && lowerCase(path).ends_with(".raw")) file.add(cvParam({"MS:1000563", "Thermo RAW format"}));
  addTranslated(file, "fileType", given["fileType"]);
}

void addInstrument(XmlElement& mzml, const XmlElement& given) {
  XmlElement instrument("instrumentConfiguration",
                        {{"id", instrumentId(given[given["msInstrumentID"].empty() ? "id" : "msInstrumentID"])}});
  for (const XmlElement& part : given.children) {
    if (part.name == "software") {
      instrument.child("softwareRef").set("ref", addSoftware(mzml, part));
    } else if (part.name == "msIonisation" || part.name == "msMassAnalyzer" || part.name == "msDetector") {
      const char* kind = part.name == "msIonisation" ? "source" : part.name == "msDetector" ? "detector" : "analyzer";
      addRemark(instrument.child("componentList").child(kind), part);
    } else {
      addRemark(instrument, part);
    }
  }
  mzml.child("instrumentConfigurationList").add(std::move(instrument));
}

XmlElement processingMethodOf(XmlElement& mzml, const XmlElement& given, std::size_t order) {
  const XmlElement* software = given.find("software");
  XmlElement method("processingMethod", {{"order", std::to_string(order)},
                                         {"softwareRef", addSoftware(mzml, software ? *software : given)}});
  for (const auto& [name, value] : given.attributes) addTranslated(method, name, value);
  for (const XmlElement& part : given.children) {
    if (part.name != "software") addRemark(method, part);
  }
  return method;
}

XmlElement precursorOf(const XmlElement& given, const Precursor& read) {
  XmlElement precursor("precursor");
  if (!given["precursorScanNum"].empty())
    precursor.set("spectrumRef", fmt::format("scan={}", given["precursorScanNum"]));
  XmlElement& ion = precursor.child("selectedIonList").child("selectedIon");
  ion.add(cvParam({"MS:1000744", "selected ion m/z"}, xmlNumber(read.mz)));
  addOtherAttributes(ion, given);
  if (const std::optional<double> width = parseNumber(given["windowWideness"])) {
    precursor.add({"isolationWindow",
                   {},
                   {cvParam(kTargetMzTerm, xmlNumber(read.mz)),
                    cvParam({"MS:1000828", "isolation window lower offset"}, xmlNumber(*width / 2)),
                    cvParam({"MS:1000829", "isolation window upper offset"}, xmlNumber(*width / 2))}});
  }
  XmlElement& activation = precursor.child("activation");
  addTranslated(activation, "activationMethod", read.activation);
  if (read.collision_energy != 0) {
    activation.add(
        cvParam({"MS:1000045", "collision energy"}, xmlNumber(read.collision_energy), {"UO:0000266", "electronvolt"}));
  }
  return precursor;
}

CvTerm kindOf(const FileSpectrum& spectrum) {
  if (spectrum.is_calibration) return {"MS:1000928", "calibration spectrum"};
  if (spectrum.stated.is_sim) return {"MS:1000582", "SIM spectrum"};
  if (spectrum.ms_level > 1) return {"MS:1000580", "MSn spectrum"};
  return spectrum.ms_level == 1 ? kMs1SpectrumTerm : CvTerm{"MS:1000294", "mass spectrum"};
}

}  // namespace

XmlElement mzmlOfMsRun(const XmlElement& ms_run) {
  const XmlElement* instrument = ms_run.find("msInstrument");
  const XmlElement* maker = instrument != nullptr ? instrument->find("msManufacturer") : nullptr;
  const bool is_thermo = maker != nullptr && (*maker)["value"].starts_with("Thermo");
  XmlElement mzml("mzML");
  XmlElement earlier("dataProcessing", {{"id", "earlier"}});
  for (const XmlElement& part : ms_run.children) {
    if (part.name == "parentFile") addSourceFile(mzml, part, is_thermo);
    if (part.name == "msInstrument") addInstrument(mzml, part);
    if (part.name == "dataProcessing") earlier.add(processingMethodOf(mzml, part, earlier.children.size()));
  }
  mzml.child("dataProcessingList").add(std::move(earlier));
  const std::string converted = addProcessing(mzml, "earlier", {&kConversionTerm, 1});
  std::erase_if(mzml.child("dataProcessingList").children,
                [](const XmlElement& one) { return one["id"] == "earlier"; });
  mzml.child("run").child("spectrumList").set("defaultDataProcessingRef", converted);
  return mzml;
}

XmlElement spectrumOfMzxmlScan(const XmlElement& scan, const FileSpectrum& spectrum, bool zlib) {
  // The reader lets the observed range stand in for a window, which only the series of MS1 scans need.
  ScanSeries series = spectrum.stated.series;
  if (spectrum.ms_level > 1 && scan["startMz"].empty()) series.windows.clear();
  XmlElement element = spectrumElement(
      spectrum.scan, series,
      {spectrum.id, kindOf(spectrum), spectrum.ms_level, spectrum.polarity, spectrum.declared_type, zlib});
  addOtherAttributes(element, scan);
  XmlElement& settings = element.child("scanList").child("scan");
  if (!scan["msInstrumentID"].empty()) settings.set("instrumentConfigurationRef", instrumentId(scan["msInstrumentID"]));
  if (!spectrum.filter.empty()) settings.add(cvParam({"MS:1000512", "filter string"}, spectrum.filter));
  if (!spectrum.sn.empty()) {
    element.child("binaryDataArrayList").add(dataArray(spectrum.sn, {"MS:1000517", "signal to noise array"}, {}, zlib));
  }
  auto precursor = spectrum.precursors.begin();
  for (const XmlElement& part : scan.children) {
    if (part.name == "precursorMz") {
      element.child("precursorList").add(precursorOf(part, *precursor++));
    } else if (part.name != "peaks" && part.name != "scan") {
      addRemark(element, part);
    }
  }
  return element;
}

}  // namespace mixtura
