#include <mixtura/base/text.h>
#include <mixtura/base/version.h>
#include <mixtura/io/file_kind.h>
#include <mixtura/io/xml/feature_map_copy.h>
#include <mixtura/io/xml/feature_map_reader.h>
#include <mixtura/io/xml/xml_element.h>

#include <algorithm>
#include <charconv>
#include <set>
#include <utility>

namespace mixtura {
namespace {

std::string_view typeOf(std::string_view value) {
  int integer = 0;
  const auto [end, error] = std::from_chars(value.data(), value.data() + value.size(), integer);
  if (error == std::errc() && end == value.data() + value.size()) return "int";
  return parseNumber(value) ? "float" : "string";
}

class FeatureMapCopier final : public XmlHandler {
 public:
  FeatureMapCopier(const FeatureMapEdit& edit, std::string sample, XmlWriter& xml)
      : edit_(edit), sample_(std::move(sample)), xml_(xml), polarity_(edit.polarity) {}

  void start(std::string_view element, const XmlAttributes& attributes) override {
    ++depth_;
    text_.clear();
    note(element, attributes);
    if (skipped_depth_ > 0) return;
    if (depth_ == 1) return startRoot(element, attributes);
    if (depth_ == 2) addToHeaderBefore(element);
    if (isFeatureElement(element, depth_)) {
      feature_ = feature_count_++;
      in_feature_ = std::ranges::binary_search(edit_.features, feature_);
      identified_ = false;
    }
    if (isDropped(element, attributes)) {
      skipped_depth_ = depth_;
      return;
    }

    // The schemas want identification runs before these three, and a feature's identifications before its meta values.
    if (element == "UnassignedPeptideIdentification" || element == "featureList" || element == "mapList") writeRun();
    if (isMetaValueOfFeature(element)) writeIdentification();
    if (element == "featureList") {
      xml_.open(element, {{"count", std::to_string(edit_.features.size())}});
    } else {
      xml_.open(element, attributes.all);
    }
  }

  void text(std::string_view piece) override {
    if (skipped_depth_ == 0 && !(text_.empty() && trim(piece).empty())) text_ += piece;
  }

  void end(std::string_view element) override {
    if (skipped_depth_ == 0) {
      if (isFeatureElement(element, depth_)) endFeature();
      if (!text_.empty()) xml_.text(text_);
      xml_.close();
    }
    if (skipped_depth_ == depth_) skipped_depth_ = 0;
    text_.clear();
    --depth_;
  }

 private:
  [[nodiscard]] std::string_view action() const {
    return edit_.write_identification ? kIdentificationAction : kFilteringAction;
  }

  /// Sees the elements that are left out too.
  void note(std::string_view element, const XmlAttributes& attributes) {
    const std::string_view name = attributes["name"];
    if (depth_ == 3 && element == "software") ran_last_ = name == "Mixtura" && attributes["version"] == version();
    if (depth_ == 3 && element == "processingAction") ran_last_ &= name == action();
    if (!equalIgnoringCase(element, "UserParam")) return;
    if (depth_ == 2 && name == "spectra_data") needs_name_ = false;
    if (name != "scan_polarity" && !(depth_ == 2 && name == "polarity")) return;
    if (!attributes["value"].empty()) polarity_ = attributes["value"];
    has_polarity_ |= isMetaValueOfFeature(element);
  }

  void startRoot(std::string_view element, const XmlAttributes& attributes) {
    XmlElement root(element);
    for (const XmlAttribute& attribute : attributes.all) root.set(attribute.name, std::string(attribute.value));
    needs_name_ = element == "featureMap";
    if (!edit_.write_identification || root["id"].empty()) {
      const std::vector<double> kept(edit_.features.begin(), edit_.features.end());
      root.set("id", fmt::format("{}_{}", needs_name_ ? "fm" : "cm", mapIdOf(sample_ + std::string(root["id"]), kept)));
    }
    root.open(xml_);
  }

  /// A map's meta values come first, and then its processing.
  void addToHeaderBefore(std::string_view element) {
    if (equalIgnoringCase(element, "UserParam")) return;
    if (std::exchange(needs_name_, false)) writeSampleNames(xml_, {&sample_, 1});
    if (element != "dataProcessing" && !std::exchange(action_written_, true) && !ran_last_)
      writeProcessing(xml_, action());
  }

  [[nodiscard]] bool isMetaValueOfFeature(std::string_view element) const {
    return in_feature_ && depth_ == kFeatureDepth + 1 && equalIgnoringCase(element, "UserParam");
  }

  bool isDropped(std::string_view element, const XmlAttributes& attributes) {
    if (isFeatureElement(element, depth_)) return !in_feature_;
    if (isMetaValueOfFeature(element)) {
      return std::ranges::find(edit_.added, attributes["name"], &TextColumn::name) != edit_.added.end();
    }
    if (edit_.write_identification && element == "IdentificationRun" && attributes["search_engine"] == kSearchEngine) {
      dropped_runs_.emplace(attributes["id"]);
      return true;
    }
    return element.ends_with("PeptideIdentification") && dropped_runs_.contains(attributes["identification_run_ref"]);
  }

  void writeRun() {
    if (edit_.write_identification_run && !std::exchange(run_written_, true)) edit_.write_identification_run(xml_);
  }

  void writeIdentification() {
    if (edit_.write_identification && !std::exchange(identified_, true)) edit_.write_identification(xml_, feature_);
  }

  void endFeature() {
    writeIdentification();
    if (!std::exchange(has_polarity_, true)) writeScanPolarity(xml_, polarity_);
    for (const TextColumn& column : edit_.added) writeMetaValue(xml_, column.name(), column[feature_]);
    in_feature_ = false;
  }

  const FeatureMapEdit& edit_;
  std::string sample_;
  XmlWriter& xml_;
  std::string polarity_;
  bool has_polarity_ = false;  ///< whether the first feature that is written has got it
  bool needs_name_ = false;
  bool ran_last_ = false;  ///< whether the map's last processing was this one, which is then not recorded twice
  bool action_written_ = false;
  int depth_ = 0;
  int skipped_depth_ = 0;  ///< of the element that is being left out
  std::size_t feature_count_ = 0;
  std::size_t feature_ = 0;
  bool in_feature_ = false;
  bool identified_ = false;
  bool run_written_ = false;
  std::string text_;
  std::set<std::string, std::less<>> dropped_runs_;
};

}  // namespace

void copyFeatureMap(const std::string& path, const FeatureMapEdit& edit, const OutputFile& file) {
  InputFile input(path);
  XmlWriter xml(file);
  FeatureMapCopier copier(edit, fileStem(path), xml);
  xmlReaderOf(input, copier).readAll();
  xml.finish();
}

void writeMetaValue(XmlWriter& xml, std::string_view name, std::string_view value) {
  if (!value.empty()) writeUserParam(xml, typeOf(value), name, value);
}

}  // namespace mixtura
