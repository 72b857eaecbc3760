#include <mixtura/base/text.h>
#include <mixtura/base/version.h>
#include <mixtura/io/xml/feature_map_writer.h>
#include <xxhash.h>

#include <algorithm>

namespace mixtura {

std::uint64_t mapIdOf(std::string_view name, std::span<const double> content) {
  return (XXH3_64bits_withSeed(content.data(), content.size_bytes(), XXH3_64bits(name.data(), name.size())) >> 1) + 1;
}

void writeUserParam(XmlWriter& xml, std::string_view type, std::string_view name, std::string_view value) {
  xml.leaf("UserParam", {{"type", type}, {"name", name}, {"value", value}});
}

void writeSampleNames(XmlWriter& xml, std::span<const std::string> samples) {
  std::vector<std::string> files;
  for (const std::string& sample : samples) {
    std::ranges::replace(files.emplace_back(sample + ".mzML"), ',', '_');  // the items of a list cannot hold commas
  }
  writeUserParam(xml, "stringList", "spectra_data", "[" + join(files, ",") + "]");
}

void writeProcessing(XmlWriter& xml, std::string_view action) {
  xml.open("dataProcessing", {{"completion_time", kNoDate}});
  xml.leaf("software", {{"name", "Mixtura"}, {"version", version()}});
  xml.leaf("processingAction", {{"name", action}}).close();
}

void writeScanPolarity(XmlWriter& xml, std::string_view polarity) {
  if (!polarity.empty()) writeUserParam(xml, "string", "scan_polarity", polarity);
}

void beginFeature(XmlWriter& xml, std::uint64_t id, const FeaturePosition& position) {
  xml.open("feature", {{"id", "f_" + std::to_string(id)}});
  xml.open("position", {{"dim", "0"}}).text(xmlNumber(position.rt)).close();
  xml.open("position", {{"dim", "1"}}).text(xmlNumber(position.mz)).close();
  xml.open("intensity").text(xmlNumber(position.intensity)).close();
  xml.open("charge").text(std::to_string(position.charge)).close();
}

}  // namespace mixtura
