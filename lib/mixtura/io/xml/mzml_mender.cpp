#include <fmt/core.h>
#include <mixtura/base/text.h>
#include <mixtura/io/xml/mzml_elements.h>
#include <mixtura/io/xml/mzml_mender.h>

#include <algorithm>
#include <array>
#include <cctype>

namespace mixtura {
namespace {

/// Siblings stand in this order throughout the schema. The first three are an element's parameters.
constexpr auto kSchemaOrder = std::to_array<std::string_view>({"referenceableParamGroupRef",
                                                               "cvParam",
                                                               "userParam",
                                                               "scanList",
                                                               "precursorList",
                                                               "productList",
                                                               "precursor",
                                                               "product",
                                                               "binaryDataArrayList",
                                                               "isolationWindow",
                                                               "selectedIonList",
                                                               "activation",
                                                               "cvList",
                                                               "fileDescription",
                                                               "referenceableParamGroupList",
                                                               "sampleList",
                                                               "softwareList",
                                                               "scanSettingsList",
                                                               "instrumentConfigurationList",
                                                               "dataProcessingList",
                                                               "fileContent",
                                                               "sourceFileList",
                                                               "source",
                                                               "analyzer",
                                                               "detector",
                                                               "componentList"});
constexpr std::ptrdiff_t kParameterKinds = 3;

struct RequiredChild {
  std::string_view parent;
  std::string_view child;
};

constexpr auto kRequiredChildren = std::to_array<RequiredChild>({{"fileDescription", "fileContent"},
                                                                 {"dataProcessing", "processingMethod"},
                                                                 {"componentList", "source"},
                                                                 {"componentList", "analyzer"},
                                                                 {"componentList", "detector"},
                                                                 {"scanList", "scan"},
                                                                 {"precursor", "activation"},
                                                                 {"binaryDataArray", "binary"}});

/// `fallback` is added unless the element has a term whose name ends in one of `endings`, of which an empty one matches
/// all, and is none of `others`.
struct RequiredTerm {
  std::string_view element;
  CvTerm fallback;
  std::vector<std::string_view> endings = {""};
  std::vector<std::string_view> others;
  std::string_view file_extension;  ///< that the element's name must have
};

const std::vector<RequiredTerm>& requiredTerms() {
  static const std::vector<RequiredTerm> terms = {
      {"spectrum", {"MS:1000294", "mass spectrum"}, {" spectrum"}, {kCentroidTerm.name, kProfileTerm.name}},
      {"scanList", {"MS:1000795", "no combination"}},
      {"spectrum",
       {"MS:1000525", "spectrum representation"},
       {"centroid spectrum", "profile spectrum", "representation"}},
      {"activation",
       {"MS:1000044", "dissociation method"},
       {"dissociation", "method", "decay", "irradiation", "LIFT", ")"}},
      {"fileContent", {"MS:1000294", "mass spectrum"}, {""}, {kCentroidTerm.name, kProfileTerm.name}},
      {"sourceFile", {"MS:1000824", "no nativeID format"}, {"nativeID format", "identifier", "combined spectra"}},
      {"sourceFile", {"MS:1000584", "mzML format"}, {"mzML format", "mzML file"}, {}, ".mzml"},
      {"sourceFile", {"MS:1000566", "ISB mzXML format"}, {"mzXML format", "mzXML file"}, {}, ".mzxml"},
      {"software", kOtherSoftwareTerm},
      {"instrumentConfiguration", {"MS:1000031", "instrument model"}},
      {"source", {"MS:1000008", "ionization type"}},
      {"analyzer", {"MS:1000443", "mass analyzer type"}},
      {"detector", {"MS:1000026", "detector type"}},
      {"processingMethod", {"MS:1000543", "data processing action"}, {""}, {"command-line parameters"}}};
  return terms;
}

/// Terms that have only one unit in a mass spectrum.
constexpr std::string_view kTermsInMz =
    "MS:1000500 MS:1000501 MS:1000504 MS:1000514 MS:1000527 MS:1000528 MS:1000744 MS:1000827 MS:1000828 MS:1000829";
constexpr std::string_view kTermsInCounts = "MS:1000042 MS:1000505 MS:1000515";

struct RequiredReference {
  std::string_view element;
  std::string_view attribute;
  std::string_view target;
};

constexpr auto kRequiredReferences =
    std::to_array<RequiredReference>({{"run", "defaultInstrumentConfigurationRef", "instrumentConfiguration"},
                                      {"spectrumList", "defaultDataProcessingRef", "dataProcessing"},
                                      {"chromatogramList", "defaultDataProcessingRef", "dataProcessing"},
                                      {"processingMethod", "softwareRef", "software"}});

std::ptrdiff_t schemaRank(const XmlElement& element) {
  return std::ranges::find(kSchemaOrder, element.name) - kSchemaOrder.begin();
}

/// Characters that an xs:ID may not have are written like `_x0020_`, as ProteoWizard does.
std::string validId(std::string_view id) {
  std::string valid;
  for (const unsigned char c : id) {
    const bool may_start = std::isalpha(c) != 0 || c == '_' || c >= 0x80;
    const bool may_follow = std::isdigit(c) != 0 || c == '.' || c == '-';
    valid += may_start || (may_follow && !valid.empty()) ? std::string(1, c) : fmt::format("_x{:04x}_", c);
  }
  return valid;
}

/// Converters put Windows paths behind `file://` as they are, which makes the drive a host without a port.
std::string validUri(std::string_view location) {
  std::string uri;
  for (std::size_t i = 0; i < location.size(); ++i) {
    const auto is_hex = [&](std::size_t at) {
      return at < location.size() && std::isxdigit(static_cast<unsigned char>(location[at])) != 0;
    };
    const char c = location[i];
    const bool is_stray = c == '[' || c == ']' || c == '#' || (c == '%' && !(is_hex(i + 1) && is_hex(i + 2)));
    uri += is_stray ? fmt::format("%{:02X}", c) : std::string(1, c);
  }
  if (uri.starts_with("file://") && uri.size() > 8 && uri[8] == ':') uri.insert(7, "/");
  return uri;
}

bool isDateTime(std::string_view text) {
  constexpr std::string_view kPattern = "0000-00-00T00:00:00";
  return std::ranges::equal(text.substr(0, kPattern.size()), kPattern,
                            [](char c, char wanted) { return wanted == '0' ? c >= '0' && c <= '9' : c == wanted; });
}

void mendAttributes(XmlElement& element, bool in_spectrum) {
  if (element.name == "cvParam") {
    const std::string_view accession = element["accession"];
    if (!in_spectrum || accession.size() != kMzUnit.accession.size() || !element["unitAccession"].empty()) return;
    if (kTermsInMz.find(accession) != std::string_view::npos) return setUnit(element, kMzUnit);
    if (kTermsInCounts.find(accession) != std::string_view::npos) setUnit(element, kCountsUnit);
  } else if (element.name == "binaryDataArray") {
    if (element["encodedLength"].empty())
      element.set("encodedLength", std::to_string(element.child("binary").text.size()));
  } else if (element.name == "sourceFile") {
    element.set("location", validUri(element["location"]));
  } else if (element.name == "software") {
    element.set("version", std::string(element["version"]));
  } else if (element.name == "run") {
    if (!isDateTime(element["startTimeStamp"])) element.unset("startTimeStamp");
  } else if (element.name == "componentList" || element.name == "dataProcessing") {
    int order = 0;
    for (XmlElement& step : element.children) {
      ++order;
      if (step["order"].empty()) step.set("order", std::to_string(order));
    }
  }
}

void addRequiredTerms(XmlElement& element) {
  if (element.find("referenceableParamGroupRef") != nullptr) return;
  for (const RequiredTerm& required : requiredTerms()) {
    if (required.element != element.name || !lowerCase(element["name"]).ends_with(required.file_extension)) continue;
    const auto is_such = [&required](const XmlElement& child) {
      const std::string_view name = child["name"];
      return child.name == "cvParam" && std::ranges::count(required.others, name) == 0 &&
             std::ranges::any_of(required.endings, [name](std::string_view ending) { return name.ends_with(ending); });
    };
    if (std::ranges::none_of(element.children, is_such)) element.add(cvParam(required.fallback));
  }
}

void addVocabulary(XmlElement& list, std::string_view id, std::string_view name, std::string_view address) {
  if (std::ranges::any_of(list.children, [id](const XmlElement& cv) { return cv["id"] == id; })) return;
  list.add({"cv", {{"id", id}, {"fullName", name}, {"URI", address}}});
}

}  // namespace

MzmlMender::MzmlMender(XmlElement& mzml) {
  std::erase_if(mzml.attributes, [](const auto& one) { return one.first != "id" && one.first != "accession"; });
  mzml.set("xmlns", "http://psi.hupo.org/ms/mzml");
  mzml.set("version", "1.1.0");
  addVocabulary(mzml.child("cvList"), "MS", "Proteomics Standards Initiative Mass Spectrometry Ontology",
                "https://raw.githubusercontent.com/HUPO-PSI/psi-ms-CV/master/psi-ms.obo");
  addVocabulary(mzml.child("cvList"), "UO", "Unit Ontology",
                "https://raw.githubusercontent.com/bio-ontology-research-group/unit-ontology/master/unit.obo");
  mzml.child("fileDescription");
  mzml.child("instrumentConfigurationList").child("instrumentConfiguration");
  mzml.child("run");
  std::ranges::stable_sort(mzml.children, {}, schemaRank);
  for (XmlElement& part : mzml.children) collectIds(part);
  mend(mzml);
}

void MzmlMender::collectIds(XmlElement& element) {
  if (!element["id"].empty() || element.name == "run" || element.name == "instrumentConfiguration") {
    std::string id = validId(element["id"].empty() ? element.name : element["id"]);
    // References go to the first of two equal ids.
    if (ids_.contains(id)) id += fmt::format("_{}", ids_.size());
    ids_.insert(id);
    first_id_.emplace(element.name, id);
    element.set("id", std::move(id));
  }
  for (XmlElement& child : element.children) collectIds(child);
}

void MzmlMender::mendReferences(XmlElement& element) const {
  const auto is_reference = [](std::string_view name) {
    return name == "ref" || (name.ends_with("Ref") && name != "spectrumRef" && name != "cvRef" && name != "unitCvRef");
  };
  for (auto& [name, value] : element.attributes) {
    if (is_reference(name)) value = validId(value);
  }
  std::erase_if(element.attributes,
                [&](const auto& one) { return is_reference(one.first) && !ids_.contains(one.second); });
  for (const auto& [name, attribute, target] : kRequiredReferences) {
    if (name != element.name || !element[attribute].empty()) continue;
    if (const auto first = first_id_.find(target); first != first_id_.end()) element.set(attribute, first->second);
  }
}

void MzmlMender::mend(XmlElement& element, bool in_spectrum) const {
  in_spectrum |= element.name == "spectrum";
  if (element.name == "cvParam" || element.name == "userParam") return mendAttributes(element, in_spectrum);
  for (const auto& [parent, child] : kRequiredChildren) {
    if (parent == element.name) element.child(child);
  }
  addRequiredTerms(element);
  mendReferences(element);
  std::erase_if(element.children,
                [](const XmlElement& child) { return child.name.ends_with("List") && child.children.empty(); });
  for (XmlElement& child : element.children) mend(child, in_spectrum);
  std::erase_if(element.children,
                [](const XmlElement& child) { return child.name.ends_with("Ref") && child["ref"].empty(); });
  if (!std::ranges::is_sorted(element.children, {}, schemaRank))
    std::ranges::stable_sort(element.children, {}, schemaRank);
  mendAttributes(element, in_spectrum);
  if (!element.name.ends_with("List")) return;
  const auto is_item = [](const XmlElement& child) { return schemaRank(child) >= kParameterKinds; };
  element.set("count", std::to_string(std::ranges::count_if(element.children, is_item)));
}

}  // namespace mixtura
