#include <mixtura/base/error.h>
#include <mixtura/base/text.h>
#include <mixtura/io/xml/spectrum_reader.h>
#include <mixtura/spectra/scan_filter.h>

#include <algorithm>
#include <iterator>
#include <map>

namespace mixtura {
namespace {

SpectrumType typeOf(std::string_view centroided, SpectrumType otherwise) {
  if (centroided == "1" || centroided == "true") return SpectrumType::Centroid;
  if (centroided == "0" || centroided == "false") return SpectrumType::Profile;
  return otherwise;
}

void readTime(std::string_view text, FileSpectrum& spectrum) {
  if (text.empty()) return;
  // Converters that ran under a German or French locale write PT1,5S.
  std::string with_point(text);
  std::ranges::replace(with_point, ',', '.');
  const std::optional<double> duration = parseDuration(with_point);
  const std::optional<double> bare_number = parseNumber(text);
  if (!duration && !bare_number) fail(Fault::Corrupt, "the retentionTime '{}' is no duration such as PT12.5S.", text);
  spectrum.scan.rt = duration ? *duration : *bare_number;
  spectrum.time_lacks_unit = !duration;
}

void describeArray(const XmlAttributes& attributes, BinaryArray& array) {
  const std::string_view precision = trim(attributes["precision"]);
  if (precision == "64") array.type = BinaryArray::Type::Float64;
  if (precision == "32" || precision.empty()) array.type = BinaryArray::Type::Float32;
  array.byte_order = attributes["byteOrder"].starts_with("little") ? std::endian::little : std::endian::big;

  const std::string compression = lowerCase(attributes["compressionType"]);
  array.zlib = compression == "zlib";
  if (!array.zlib && compression != "none" && !compression.empty()) {
    fail(Fault::Corrupt, "peaks are compressed with '{}'. Convert the file again with zlib or none.", compression);
  }
}

class MzxmlHandler final : public XmlHandler {
 public:
  explicit MzxmlHandler(std::vector<FileSpectrum>& spectra) : spectra_(spectra) {}

  void start(std::string_view element, const XmlAttributes& attributes) override {
    array_ = nullptr;
    in_precursor_ = false;
    if (element == "scan") {
      startScan(attributes);
    } else if (element == "dataProcessing") {
      if (run_type_ != SpectrumType::Centroid) run_type_ = typeOf(attributes["centroided"], run_type_);
    } else if (element == "msInstrument") {
      instrument_ = attributes[attributes["msInstrumentID"].empty() ? "id" : "msInstrumentID"];
    } else if (element == "msMassAnalyzer" || element == "msDetector") {
      analysers_[instrument_] = std::max(analysers_[instrument_], analyserOfComponent(attributes["value"]));
    } else if (element == "peaks" && !open_.empty()) {
      startPeaks(attributes);
    } else if (element == "precursorMz" && !open_.empty()) {
      startPrecursor(attributes);
    }
  }

  void text(std::string_view piece) override {
    constexpr std::size_t kLongestNumber = 1000;
    if (array_ != nullptr) array_->append(piece);
    if (in_precursor_ && precursor_mz_.size() < kLongestNumber) precursor_mz_ += piece;
  }

  void end(std::string_view element) override {
    if (in_precursor_) current().precursors.back().mz = parseNumber(trim(precursor_mz_)).value_or(0);
    array_ = nullptr;
    in_precursor_ = false;
    if (element != "scan") return;
    if (!open_.back().unread_content.empty() && current().pair_array.base64.empty() &&
        current().mz_array.base64.empty() && current().declared_points != 0) {
      fail(Fault::Corrupt, "peaks are stored as '{}'. Convert the file again with m/z-intensity pairs.",
           open_.back().unread_content);
    }
    open_.pop_back();
    if (!open_.empty()) return;
    std::ranges::move(family_, std::back_inserter(spectra_));
    family_.clear();
  }

 private:
  struct OpenScan {
    std::size_t position;  ///< in family_
    double collision_energy;
    std::string unread_content;  ///< of an array such as flight times, which does no harm beside one of m/z
  };

  FileSpectrum& current() { return family_[open_.back().position]; }

  void startScan(const XmlAttributes& attributes) {
    open_.push_back({family_.size(), parseNumber(attributes["collisionEnergy"]).value_or(0)});
    FileSpectrum& spectrum = family_.emplace_back();
    spectrum.scan.index = scan_count_++;
    spectrum.scan.number = parseCount(attributes["num"]).value_or(scan_count_);
    spectrum.ms_level = parseCount(attributes["msLevel"]).value_or(FileSpectrum::kUnknownLevel);
    spectrum.declared_type = typeOf(attributes["centroided"], run_type_);
    spectrum.declared_points = parseNumber(attributes["peaksCount"]);
    spectrum.filter = attributes["filterLine"];
    if (attributes["polarity"] == "+") spectrum.polarity = Polarity::Positive;
    if (attributes["polarity"] == "-") spectrum.polarity = Polarity::Negative;
    readTime(trim(attributes["retentionTime"]), spectrum);
    readSettings(attributes, spectrum);
    spectrum.applyFilter();
  }

  void readSettings(const XmlAttributes& attributes, FileSpectrum& spectrum) const {
    const auto number = [&attributes](std::string_view name) { return parseNumber(trim(attributes[name])); };
    ScanSeries& series = spectrum.stated.series;
    spectrum.addWindow(number("startMz"), number("endMz"));
    if (series.windows.empty()) spectrum.addWindow(number("lowMz"), number("highMz"));
    series.faims_volts = number("compensationVoltage");
    const auto analyser = analysers_.find(attributes["msInstrumentID"]);
    if (analyser != analysers_.end()) series.analyser = analyser->second;
    spectrum.is_calibration = equalIgnoringCase(attributes["scanType"], "calibration");
    spectrum.stated.is_sim = equalIgnoringCase(attributes["scanType"], "SIM");
    if (spectrum.stated.is_sim && spectrum.ms_level == FileSpectrum::kUnknownLevel) spectrum.ms_level = 1;
  }

  void startPeaks(const XmlAttributes& attributes) {
    FileSpectrum& spectrum = current();
    const std::string_view content =
        attributes["contentType"].empty() ? attributes["pairOrder"] : attributes["contentType"];
    if (content == "m/z-int" || content.empty()) {
      array_ = &spectrum.pair_array;
    } else if (content == "m/z") {
      array_ = &spectrum.mz_array;
    } else if (content == "intensity") {
      array_ = &spectrum.intensity_array;
    } else if (content == "S/N") {
      array_ = &spectrum.sn_array;
    } else {
      if (content != "charge") open_.back().unread_content = content;
      return;
    }
    if (!array_->base64.empty()) fail(Fault::Corrupt, "scan {} has two lists of peaks.", spectrum.scan.number);
    describeArray(attributes, *array_);
  }

  void startPrecursor(const XmlAttributes& attributes) {
    FileSpectrum& spectrum = current();
    if (spectrum.ms_level == FileSpectrum::kUnknownLevel) spectrum.ms_level = 2;
    spectrum.precursors.push_back({.intensity = parseNumber(attributes["precursorIntensity"]).value_or(0),
                                   .charge = parseCount(attributes["precursorCharge"]).value_or(0),
                                   .collision_energy = open_.back().collision_energy,
                                   .activation = std::string(attributes["activationMethod"])});
    in_precursor_ = true;
    precursor_mz_.clear();
  }

  std::vector<FileSpectrum>& spectra_;
  std::vector<FileSpectrum> family_;  ///< a scan and those nested in it
  std::vector<OpenScan> open_;
  std::size_t scan_count_ = 0;
  std::string instrument_;
  std::map<std::string, Analyser, std::less<>> analysers_;  ///< by instrument
  SpectrumType run_type_ = SpectrumType::Auto;
  BinaryArray* array_ = nullptr;
  bool in_precursor_ = false;
  std::string precursor_mz_;
};

}  // namespace

std::unique_ptr<XmlHandler> mzxmlHandler(std::vector<FileSpectrum>& spectra) {
  return std::make_unique<MzxmlHandler>(spectra);
}

}  // namespace mixtura
