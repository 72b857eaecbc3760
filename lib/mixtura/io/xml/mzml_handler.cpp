#include <mixtura/base/error.h>
#include <mixtura/base/text.h>
#include <mixtura/io/xml/mzml_terms.h>
#include <mixtura/io/xml/spectrum_reader.h>
#include <mixtura/spectra/scan_filter.h>

#include <deque>
#include <map>
#include <utility>

namespace mixtura {
namespace {

constexpr std::size_t kMaxGroupTerms = 1000;

/// The number after the first of the keys that a native id, such as `function=1 process=0 scan=17`, has.
std::optional<int> numberInId(std::string_view id, std::initializer_list<std::string_view> keys) {
  for (const std::string_view key : keys) {
    const std::size_t start = id.find(key);
    if (start == std::string_view::npos || (start > 0 && id[start - 1] != ' ')) continue;
    const std::string_view rest = id.substr(start + key.size());
    return parseCount(rest.substr(0, rest.find(' ')));
  }
  return std::nullopt;
}

class MzmlHandler final : public XmlHandler {
 public:
  explicit MzmlHandler(std::vector<FileSpectrum>& spectra) : spectra_(spectra) {}

  void start(std::string_view element, const XmlAttributes& attributes) override {
    if (element == "cvParam") {
      takeTerm(MzmlTerm(attributes));
    } else if (element == "spectrum") {
      startSpectrum(attributes);
    } else if (element == "referenceableParamGroupRef" && (open_ || in_component_) && group_ == nullptr) {
      const auto group = groups_.find(attributes["ref"]);
      if (group == groups_.end()) fail(Fault::Corrupt, "the parameter group '{}' is not defined.", attributes["ref"]);
      for (const MzmlTerm& term : group->second) takeTerm(term);
    } else if (open_) {
      startInSpectrum(element, attributes);
    } else if (group_ == nullptr) {
      startInHeader(element, attributes);
    }
  }

  void text(std::string_view piece) override {
    if (in_binary_ && array_ && array_->isNeeded()) array_->array.append(piece);
  }

  void end(std::string_view element) override {
    in_binary_ = false;
    if (element == "cvParam") return;
    if (element == "referenceableParamGroup") group_ = nullptr;
    if (element == "analyzer" || element == "detector") in_component_ = false;
    if (!open_) return;
    if (element == "precursor") in_precursor_ = false;
    if (element == "scanWindow") {
      open_->spectrum.addWindow(std::exchange(open_->window_low, {}), std::exchange(open_->window_high, {}));
    }
    if (element == "binaryDataArray" && array_) open_->add(*std::exchange(array_, std::nullopt));
    if (element == "spectrum") spectra_.push_back(std::exchange(open_, std::nullopt)->finish());
  }

 private:
  void startInHeader(std::string_view element, const XmlAttributes& attributes) {
    if (element == "referenceableParamGroup") group_ = &groups_[std::string(attributes["id"])];
    if (element == "instrumentConfiguration") instrument_ = attributes["id"];
    if (element == "analyzer" || element == "detector") in_component_ = true;
    if (element == "userParam" && in_component_) noteComponent(attributes["value"]);
    if (element == "run") instrument_ = attributes["defaultInstrumentConfigurationRef"];
    if (element == "spectrumList") processing_ = attributes["defaultDataProcessingRef"];
  }

  void startSpectrum(const XmlAttributes& attributes) {
    if (open_ || group_ != nullptr) fail(Fault::Corrupt, "a spectrum lies inside another or in a parameter group.");
    open_ = OpenSpectrum();
    FileSpectrum& spectrum = open_->spectrum;
    spectrum.id = attributes["id"];
    spectrum.processing_id = attributes["dataProcessingRef"].empty() ? processing_ : attributes["dataProcessingRef"];
    spectrum.scan.index = spectrum_count_++;
    spectrum.scan.number =
        numberInId(spectrum.id, {"frame=", "scan=", "scanId=", "spectrum="}).value_or(spectrum_count_);
    spectrum.stated.series.function = numberInId(spectrum.id, {"function="}).value_or(0);
    spectrum.declared_points = parseNumber(attributes["defaultArrayLength"]);
    useInstrument(instrument_);
  }

  void startInSpectrum(std::string_view element, const XmlAttributes& attributes) {
    if (element == "binary") {
      in_binary_ = true;
    } else if (element == "binaryDataArray") {
      array_ = OpenArray();
    } else if (element == "scan") {
      useInstrument(attributes["instrumentConfigurationRef"]);
    } else if (element == "precursor") {
      open_->spectrum.precursors.emplace_back();
      in_precursor_ = true;
    } else if (element == "userParam") {
      if (attributes["name"] == kSampleParameter) open_->spectrum.sample = attributes["value"];
      if (attributes["name"] == kSeriesColumn) open_->spectrum.filter = attributes["value"];
    }
  }

  void noteComponent(std::string_view name) {
    analysers_[instrument_] = std::max(analysers_[instrument_], analyserOfComponent(name));
  }

  void useInstrument(std::string_view id) {
    const auto analyser = analysers_.find(id);
    if (analyser != analysers_.end()) open_->spectrum.stated.series.analyser = analyser->second;
  }

  void takeTerm(const MzmlTerm& term) {
    if (group_ != nullptr) {
      addToGroup(term);
    } else if (array_) {
      array_->apply(term);
    } else if (in_precursor_) {
      open_->applyToPrecursor(term);
    } else if (open_) {
      open_->apply(term);
    } else if (in_component_) {
      noteComponent(term.name);
    }
  }

  void addToGroup(MzmlTerm term) {
    if (group_->size() == kMaxGroupTerms) {
      fail(Fault::Corrupt, "a parameter group has more than the limit of {} terms.", kMaxGroupTerms);
    }
    for (std::string_view* text : {&term.name, &term.value, &term.unit_accession, &term.unit_name}) {
      *text = group_texts_.emplace_back(*text);
    }
    group_->push_back(term);
  }

  std::vector<FileSpectrum>& spectra_;
  std::map<std::string, std::vector<MzmlTerm>, std::less<>> groups_;
  std::deque<std::string> group_texts_;
  std::map<std::string, Analyser, std::less<>> analysers_;  ///< by instrument configuration
  std::string instrument_;                                  ///< the one being read, and then the run's default
  std::string processing_;
  std::vector<MzmlTerm>* group_ = nullptr;
  std::optional<OpenSpectrum> open_;
  std::optional<OpenArray> array_;
  std::size_t spectrum_count_ = 0;
  bool in_component_ = false;
  bool in_precursor_ = false;
  bool in_binary_ = false;
};

}  // namespace

std::unique_ptr<XmlHandler> mzmlHandler(std::vector<FileSpectrum>& spectra) {
  return std::make_unique<MzmlHandler>(spectra);
}

}  // namespace mixtura
