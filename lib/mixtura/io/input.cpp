#include <mixtura/base/error.h>
#include <mixtura/io/feature_files.h>
#include <mixtura/io/feature_table_reader.h>
#include <mixtura/io/input.h>
#include <mixtura/io/list_loader.h>
#include <mixtura/io/run_loader.h>
#include <mixtura/io/sample_names.h>
#include <mixtura/io/xml/feature_map_reader.h>
#include <mixtura/spectra/conversion.h>
#include <mixtura/spectra/profile_evidence.h>
#include <mixtura/spectra/scan_labels.h>
#include <mixtura/spectra/series_choice.h>

#include <algorithm>
#include <cmath>

namespace mixtura {
namespace {

[[noreturn]] void rejectAllTrimmed(std::size_t peaks) {
  fail(Fault::Incompatible,
       "None of the input's {} peaks is left. Loosen -rt_min, -rt_max (both in seconds), -min_intensity or -min_sn.",
       peaks);
}

/// Reads files one after the other, and names and trims their samples.
class Importer {
 public:
  Importer(const InputOptions& options, Centroider centroid, Report& report, Survey* survey)
      : options_(options),
        centroid_(centroid),
        trim_(trimOptionsOf(options)),
        namer_(options.sample_names),
        report_(report),
        survey_(survey) {}

  std::vector<Run> runs(const std::string& path, FileKind kind) {
    std::vector<Run> runs = loadRuns(path, kind, options_, centroid_, report_);
    for (Run& run : runs) {
      namer_.rename(run.sample, path, report_);
      peaks_read_ += run.peakCount();
      trimRun(run, trim_, report_, survey_);
      peaks_kept_ += run.peakCount();
      if (run.peakCount() == 0) warnOfEmptySample(run.sample);
    }
    return runs;
  }

  PeakTable list(const std::string& path, FileKind kind) {
    PeakTable peaks = loadPeakList(path, kind, options_, centroid_, report_);
    for (std::string& sample : peaks.samples) namer_.rename(sample, path, report_);
    peaks_read_ += peaks.size();
    if (trim_.any() || survey_ != nullptr) selectPeaks(peaks, rowsAfterTrimming(peaks, path, trim_, report_, survey_));
    peaks_kept_ += peaks.size();
    std::vector<bool> has_peaks(peaks.samples.size());
    for (const std::uint32_t sample : peaks.sample) has_peaks[sample] = true;
    for (std::size_t sample = 0; sample < has_peaks.size(); ++sample) {
      if (!has_peaks[sample]) warnOfEmptySample(peaks.samples[sample]);
    }
    return peaks;
  }

  std::vector<Run> runsOfList(const std::string& path, FileKind kind) {
    std::vector<Run> runs = runsOfTable(list(path, kind));
    for (Run& run : runs) chooseSeries(run, options_.series, report_);
    return runs;
  }

  void finish() const {
    namer_.finish();
    if (peaks_read_ > 0 && peaks_kept_ == 0) rejectAllTrimmed(peaks_read_);
  }

 private:
  void warnOfEmptySample(const std::string& sample) { report_.warn("The sample '{}' has no peaks.", sample); }

  const InputOptions& options_;
  Centroider centroid_;
  TrimOptions trim_;
  SampleNamer namer_;
  Report& report_;
  Survey* survey_;
  std::size_t peaks_read_ = 0;
  std::size_t peaks_kept_ = 0;
};

/// Whether a list has to be read as peaks: its rows are profile points, or options need each row's S/N or sample.
bool needsPeakReader(const FeatureTable& features, const InputOptions& options) {
  if (features.samples.size() != 1) return false;
  if (options.min_sn > 0 || options.spectrum_type == SpectrumType::Profile) return true;
  const bool by_sample =
      options.polarity != Polarity::Unknown || options.auto_threshold || !options.sample_names.empty();
  if (by_sample && !features.list.empty()) return true;
  return options.spectrum_type == SpectrumType::Auto &&
         ProfileEvidence::of(features.mz, features.intensities).provesProfile();
}

/// Each feature is judged by its intensity in the sample that has most of it.
std::vector<std::size_t> featuresAfterTrimming(const FeatureTable& features, const std::string& path,
                                               const TrimOptions& options, Report& report) {
  PeakTable peaks{.samples = {fileStem(path)}, .mz = features.mz, .rt = features.rt};
  peaks.sample.resize(features.size());
  peaks.intensity.resize(features.size());
  for (std::size_t feature = 0; feature < features.size(); ++feature) {
    for (std::size_t sample = 0; sample < features.samples.size(); ++sample) {
      peaks.intensity[feature] = std::max(peaks.intensity[feature], features.intensity(feature, sample));
    }
  }
  std::vector<std::size_t> kept = rowsAfterTrimming(peaks, path, options, report);
  if (kept.empty() && features.size() > 0) rejectAllTrimmed(features.size());
  return kept;
}

}  // namespace

TrimOptions trimOptionsOf(const InputOptions& options) {
  if (options.rt_min && options.rt_max && *options.rt_min > *options.rt_max) {
    fail(Fault::IllegalParameter, "-rt_min ({}) is greater than -rt_max ({}).", *options.rt_min, *options.rt_max);
  }
  return {options.rt_min, options.rt_max, options.min_intensity, options.min_sn, options.auto_threshold};
}

PeakTable readPeaks(const std::vector<std::string>& paths, const InputOptions& options, Centroider centroid,
                    Report& report, Survey* survey) {
  Importer importer(options, centroid, report, survey);
  PeakTable peaks;
  for (const std::string& path : paths) {
    const FileKind kind = recogniseFile(path);
    appendTable(peaks, isRun(kind) ? tableOfRuns(importer.runs(path, kind)) : importer.list(path, kind));
  }
  importer.finish();
  return peaks;
}

void forEachRun(const std::vector<std::string>& paths, const InputOptions& options, Centroider centroid, Report& report,
                Survey* survey, const std::function<void(Run&&)>& take) {
  Importer importer(options, centroid, report, survey);
  for (const std::string& path : paths) {
    const FileKind kind = recogniseFile(path);
    std::vector<Run> runs = isRun(kind) ? importer.runs(path, kind) : importer.runsOfList(path, kind);
    for (Run& run : runs) take(std::move(run));
  }
  importer.finish();
}

std::vector<Run> readRuns(const std::vector<std::string>& paths, const InputOptions& options, Centroider centroid,
                          Report& report, Survey* survey) {
  std::vector<Run> runs;
  forEachRun(paths, options, centroid, report, survey, [&runs](Run&& run) { runs.push_back(std::move(run)); });
  return runs;
}

Run readRun(const std::string& path, const InputOptions& options, Centroider centroid, Report& report) {
  if (isFeatureMap(recogniseFile(path))) {
    fail(Fault::Incompatible, "{} holds features, not scans. Give the mzML or mzXML run that they came from.", path);
  }
  std::vector<Run> runs = readRuns({path}, options, centroid, report);
  if (runs.size() > 1) {
    fail(Fault::Incompatible, "{} holds {} samples, but this tool takes one run at a time.", path, runs.size());
  }
  if (runs.empty() || runs.front().peakCount() == 0) fail(Fault::Empty, "{} holds no peaks.", path);

  Run& run = runs.front();
  if (std::ranges::any_of(run.scans, [](const Scan& scan) { return scan.number == kNoScan; })) {
    fail(Fault::Incompatible,
         "{} is no run: it has peaks without a scan or time. Give mzML, mzXML or a table with a scan or rt column.",
         path);
  }
  fillMissingTimes(run, report);
  if (std::ranges::any_of(run.scans, [](const Scan& scan) { return std::isnan(scan.rt); })) {
    report.warn("{} has scans without a time, so the scan numbers stand in for seconds.", path);
    for (Scan& scan : run.scans) scan.rt = static_cast<double>(scan.number);
  }
  sortByTime(run);
  return std::move(run);
}

std::unique_ptr<FeatureFile> readFeatureFile(const std::string& path, const InputOptions& options, Centroider centroid,
                                             Report& report) {
  const FileKind kind = recogniseFile(path);
  if (isRun(kind) || kind == FileKind::BrukerXml)
    return featureFileOfPeaks(readPeaks({path}, options, centroid, report));

  const Report before_reading = report;
  std::unique_ptr<FeatureFile> file = isFeatureMap(kind) ? featureFileOfMap(path, readFeatureMap(path, report))
                                                         : readTextFeatureFile(path, options, report);
  if (kind == FileKind::Table && needsPeakReader(file->table(), options)) {
    report = before_reading;
    return featureFileOfPeaks(readPeaks({path}, options, centroid, report));
  }

  const TrimOptions trim = trimOptionsOf(options);
  if (!trim.any() && options.sample_names.empty()) return file;
  SampleNamer namer(options.sample_names);
  std::vector<std::string> samples = file->table().samples;
  for (std::string& sample : samples) namer.rename(sample, path, report);
  namer.finish();
  std::vector<std::size_t> kept = featuresAfterTrimming(file->table(), path, trim, report);
  return partOfFeatureFile(std::move(file), std::move(kept), std::move(samples));
}

}  // namespace mixtura
