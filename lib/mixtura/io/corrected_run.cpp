#include <mixtura/base/error.h>
#include <mixtura/base/text.h>
#include <mixtura/io/corrected_run.h>
#include <mixtura/io/run_writer.h>
#include <mixtura/io/xml/mzml_output.h>
#include <mixtura/io/xml/mzml_source.h>
#include <mixtura/io/xml/spectrum_editor.h>
#include <mixtura/io/xml/spectrum_reader.h>
#include <mixtura/spectra/trimming.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace mixtura {
namespace {

/// What becomes of one spectrum of the input.
struct SpectrumFate {
  const Scan* corrected = nullptr;
  const MzCorrection* correction = nullptr;
  std::string id;  ///< in the output; empty where it is left out
};

/// The schema asks for pairs such as `function=1 scan=17`.
bool isNativeId(std::string_view id) {
  return !id.empty() && std::ranges::all_of(split(id, ' '), [](std::string_view pair) {
    return pair.find('=', 1) < pair.size() - 1 && pair.find_first_of("\t\r\n") == std::string_view::npos;
  });
}

class RunCopier {
 public:
  RunCopier(const std::string& path, FileKind kind, const InputOptions& options, const Run& corrected,
            std::span<const ScanShift> shifts)
      : path_(path), kind_(kind), options_(options), window_{options.rt_min, options.rt_max}, corrected_(corrected) {
    for (std::size_t scan = 0; scan < corrected.scans.size(); ++scan) {
      const Scan& one = corrected.scans[scan];
      fates_.resize(std::max(fates_.size(), one.index + one.spectra));
      std::fill_n(fates_.begin() + one.index, one.spectra,
                  SpectrumFate{&one, shifts.empty() ? nullptr : &shifts[scan].correction});
    }
    InputFile input(path);
    readSpectra(input, kind, [this](std::vector<FileSpectrum>& batch) {
      for (const FileSpectrum& spectrum : batch) decide(spectrum);
    });
  }

  void write(const OutputFile& file, Report& report) {
    InputFile input(path_, &report);
    readAsMzml(input, kind_,
               {[&](XmlElement mzml, XmlElement list) { takeHeader(std::move(mzml), std::move(list), file); },
                [this](XmlElement spectrum, FileSpectrum& read) { takeSpectrum(std::move(spectrum), read); },
                [this](XmlElement list) { takeChromatograms(std::move(list)); }});
    if (!output_) fail(Fault::Empty, "{} holds no spectra.", path_);
    output_->finish();
    report.note(
        "{}: {} corrected scans and {} unchanged spectra; {} left out", file.target(), corrected_.scans.size(),
        std::ranges::count_if(fates_, [](const SpectrumFate& fate) { return !fate.corrected && !fate.id.empty(); }),
        fates_.size() - ids_.size());
    if (trimsPeaks() && hasScans(ScanOrigin::SummedOverMobility)) {
      report.warn("{} keeps all points of the ion mobility frames, also those below the threshold.", file.target());
    }
  }

 private:
  [[nodiscard]] bool trimsPeaks() const {
    return options_.min_intensity > 0 || options_.min_sn > 0 || options_.auto_threshold;
  }

  [[nodiscard]] bool hasScans(ScanOrigin origin) const {
    return std::ranges::count(corrected_.scans, origin, &Scan::origin) > 0;
  }

  void decide(const FileSpectrum& spectrum) {
    fates_.resize(std::max(fates_.size(), spectrum.scan.index + 1));
    SpectrumFate& fate = fates_[spectrum.scan.index];
    if (fate.corrected == nullptr) {
      if (!window_.admitsTime(spectrum.seconds(options_.rt_unit))) return;
    } else if (fate.correction == nullptr && fate.corrected->index != spectrum.scan.index) {
      return;  // the peaks of its whole frame stand in the first spectrum
    } else {
      processing_.emplace(spectrum.processing_id, "");
    }
    fate.id = isNativeId(spectrum.id) ? spectrum.id : fmt::format("scan={}", spectrum.scan.number);
    while (!ids_.insert(fate.id).second) fate.id += fmt::format(" index={}", spectrum.scan.index);
  }

  void takeHeader(XmlElement mzml, XmlElement list, const OutputFile& file) {
    std::vector<CvTerm> actions;
    if (hasScans(ScanOrigin::Centroided)) actions.push_back({"MS:1000035", "peak picking"});
    if (window_.any() || trimsPeaks()) actions.push_back({"MS:1001486", "data filtering"});
    actions.push_back({"MS:1001485", "m/z calibration"});
    if (processing_.empty()) processing_.emplace("", "");
    for (auto& [before, after] : processing_) {
      after = addProcessing(mzml, before.empty() ? list["defaultDataProcessingRef"] : before, actions);
    }
    source_file_ = mzml.child("run")["defaultSourceFileRef"];
    editor_.emplace(mzml);
    output_.emplace(file, std::move(mzml), ids_.empty());
    output_->beginList(std::move(list), ids_.size());
  }

  void takeSpectrum(XmlElement spectrum, FileSpectrum& read) {
    const SpectrumFate& fate = fates_.at(read.scan.index);
    if (fate.id.empty()) return;
    spectrum.set("id", fate.id);
    mendSpectrumReferences(spectrum);
    if (read.time_lacks_unit) {
      XmlElement* time = findTerm(spectrum.child("scanList").child("scan"), kStartTimeTerm);
      if (time) setUnit(*time, options_.rt_unit == TimeUnit::Minutes ? CvTerm{"UO:0000031", "minute"} : kSecondUnit);
    }
    if (!parseCount(spectrum["defaultArrayLength"]))
      spectrum.set("defaultArrayLength", std::to_string(storedMz(read).size()));
    if (fate.corrected != nullptr) correct(spectrum, read, fate);
    output_->add(std::move(spectrum));
  }

  void correct(XmlElement& spectrum, const FileSpectrum& read, const SpectrumFate& fate) const {
    spectrum.set("dataProcessingRef", processing_.at(read.processing_id));
    if (read.ms_level == FileSpectrum::kUnknownLevel) {
      if (findTerm(spectrum, kMsLevelTerm) == nullptr) spectrum.add(cvParam(kMsLevelTerm));
      findTerm(spectrum, kMsLevelTerm)->set("value", "1");
    }
    const Scan& scan = *fate.corrected;
    std::vector<double> mz = storedMz(read);
    const bool has_all_points = scan.origin == ScanOrigin::Stored && mz.size() == scan.mz.size();
    const bool is_trimmed = scan.origin == ScanOrigin::Stored && !has_all_points && trimsPeaks();
    if (fate.correction == nullptr || scan.origin == ScanOrigin::Centroided || is_trimmed) {
      editor_->replace(spectrum, scan, has_all_points && std::ranges::is_sorted(mz));
    } else if (fate.correction->changesMz()) {
      editor_->shift(spectrum, std::move(mz), std::cref(*fate.correction));
    }
  }

  [[nodiscard]] std::vector<double> storedMz(const FileSpectrum& read) const {
    try {
      return read.scan.mz.empty() ? read.mz_array.decode() : read.scan.mz;
    } catch (const Error& error) {
      fail(error.fault(), "{}, scan {}: {} Convert the raw file again.", path_, read.scan.number, error.what());
    }
  }

  /// A spectrum that is not in this file, such as a precursor before the window of time, is one of the source file.
  void mendSpectrumReferences(XmlElement& element) const {
    const std::string_view reference = element["spectrumRef"];
    if (!reference.empty() && !ids_.contains(reference)) {
      if (element["externalSpectrumID"].empty()) element.set("externalSpectrumID", std::string(reference));
      if (element["sourceFileRef"].empty()) element.set("sourceFileRef", source_file_);
      element.unset("spectrumRef");
    }
    for (XmlElement& child : element.children) mendSpectrumReferences(child);
  }

  void takeChromatograms(XmlElement list) {
    if (ids_.empty()) return;
    mendSpectrumReferences(list);
    std::vector<XmlElement> chromatograms = std::exchange(list.children, {});
    output_->beginList(std::move(list), chromatograms.size());
    std::set<std::string> ids;
    for (XmlElement& chromatogram : chromatograms) {
      std::string id(chromatogram["id"]);
      while (!ids.insert(id).second) id += fmt::format(" {}", ids.size());
      chromatogram.set("id", id);
      output_->add(std::move(chromatogram));
    }
  }

  const std::string& path_;
  FileKind kind_;
  const InputOptions& options_;
  TrimOptions window_;  ///< of time
  const Run& corrected_;
  std::vector<SpectrumFate> fates_;
  std::set<std::string, std::less<>> ids_;
  std::map<std::string, std::string> processing_;  ///< the ids of the corrected scans' processing, before and after
  std::string source_file_;
  std::optional<SpectrumEditor> editor_;
  std::optional<MzmlOutput> output_;
};

}  // namespace

void writeCorrectedRun(const std::string& input_path, const InputOptions& options, const Run& corrected,
                       std::span<const ScanShift> shifts, std::string_view format, const OutputFile& file,
                       Report& report) {
  const FileKind kind = recogniseFile(input_path);
  if (format == "mzML" && (kind == FileKind::Mzml || kind == FileKind::Mzxml)) {
    RunCopier(input_path, kind, options, corrected, shifts).write(file, report);
  } else {
    writeRun(corrected, format, file);
  }
}

}  // namespace mixtura
