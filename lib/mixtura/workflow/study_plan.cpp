#include <mixtura/base/text.h>
#include <mixtura/eic/eic_builder.h>
#include <mixtura/flags/input_flags.h>
#include <mixtura/io/calibrant_reader.h>
#include <mixtura/io/file_kind.h>
#include <mixtura/io/sample_names.h>
#include <mixtura/io/studies/sample_table_reader.h>
#include <mixtura/spectra/acquisition.h>
#include <mixtura/spectra/conversion.h>
#include <mixtura/workflow/study_plan.h>

#include <algorithm>
#include <set>

namespace mixtura::workflow {
namespace {

/// A feature table may state the scan of each apex, and then has a few rows for a scan; a run has a spectrum.
bool holdsScans(const PeakTable& peaks) {
  constexpr std::size_t kLeastPeaksOfScan = 20;
  std::set<std::pair<std::uint32_t, std::int64_t>> scans;
  for (std::size_t peak = 0; peak < peaks.scan.size(); ++peak) scans.emplace(peaks.sample[peak], peaks.scan[peak]);
  return scans.size() > peaks.samples.size() && peaks.size() >= kLeastPeaksOfScan * scans.size();
}

Acquisition acquisitionOf(const Run& run, const Settings& settings) {
  if (run.scans.size() < 2) return Acquisition::List;
  if (settings.acquisition) return *settings.acquisition;
  const bool has_eics = std::ranges::any_of(
      run.scansBySeries(), [](const auto& scans) { return std::ssize(scans) >= EicOptions().min_scans; });
  return has_eics && compositionChange(run) >= kLeastChangeOfChromatography ? Acquisition::Chromatography
                                                                            : Acquisition::Infusion;
}

void requirePolarity(bool is_known, const std::string& path) {
  if (is_known) return;
  fail(Fault::MissingParameter, "{} does not say whether it holds positive or negative ions. Give -polarity.", path);
}

void planRuns(std::vector<Run> runs, const Settings& settings, PlannedFile& file) {
  for (const Run& run : runs) {
    requirePolarity(run.polarity != Polarity::Unknown, file.path);
    file.samples.push_back(run.sample);
    file.acquisition = std::max(file.acquisition, acquisitionOf(run, settings));
  }
  if (std::ranges::all_of(runs, [](const Run& run) { return run.peakCount() == 0; })) {
    fail(Fault::Empty, "{} holds no peaks.", file.path);
  }
  if (file.acquisition == Acquisition::Chromatography && runs.size() > 1) {
    fail(Fault::Incompatible, "{} holds the runs of {} samples. Give each GC or LC run a file of its own.", file.path,
         runs.size());
  }
  file.peaks = file.acquisition == Acquisition::List ? tableOfRuns(std::move(runs)) : PeakTable();
}

PlannedFile planFile(const std::string& path, const Settings& settings, Report& report) {
  InputOptions input = settings.input;
  input.sample_names.clear();
  PlannedFile file{path};
  const bool is_run = isRun(recogniseFile(path));
  if (!is_run) file.peaks = readPeaks({path}, input, report);
  if (is_run || holdsScans(file.peaks)) {
    planRuns(is_run ? readRuns({path}, input, report) : runsOfTable(file.peaks), settings, file);
    return file;
  }
  if (file.peaks.size() == 0) fail(Fault::Empty, "{} holds no peaks.", path);
  requirePolarity(!file.peaks.polarity.empty() && std::ranges::count(file.peaks.polarity, Polarity::Unknown) == 0,
                  path);
  file.samples = file.peaks.samples;
  return file;
}

std::vector<PlannedFile> planFiles(const Settings& settings, Report& report) {
  std::vector<PlannedFile> files;
  std::vector<std::string> faults;
  Fault first_fault = Fault::Corrupt;
  for (const std::string& path : settings.in) {
    report.progress("Checking the files", files.size() + faults.size(), settings.in.size());
    Report reading;
    try {
      files.push_back(planFile(path, settings, reading));
    } catch (const Error& error) {
      if (faults.empty()) first_fault = error.fault();
      const std::string message = error.what();
      faults.push_back(message.find(path) == std::string::npos ? fmt::format("{}: {}", path, message) : message);
    }
    std::ranges::move(reading.warnings, std::back_inserter(report.warnings));
  }
  if (faults.size() == 1) fail(first_fault, "{}", faults.front());
  if (!faults.empty()) {
    fail(first_fault, "{} of the {} files cannot be used:\n{}", faults.size(), settings.in.size(), join(faults, "\n"));
  }
  return files;
}

/// -sample_names goes before the sample table, and that before the file.
std::vector<std::string> nameSamples(StudyPlan& plan, const Settings& settings, Report& report) {
  SampleNamer namer(settings.input.sample_names);
  std::vector<std::string> names;
  for (PlannedFile& file : plan.files) {
    const std::vector<std::string> own = file.samples;
    const std::optional<std::size_t> row = plan.sheet.rowOfFile(file.path);
    if (row && own.size() == 1 && (!plan.sheet.files[*row].empty() || !plan.sheet.rowOfSample(own.front()))) {
      file.samples = {plan.sheet.names[*row]};
    }
    for (std::string& sample : file.samples) namer.rename(sample, file.path, report);
    file.is_renamed = file.samples != own;
    if (file.acquisition == Acquisition::List) file.peaks.samples = file.samples;
    names.insert(names.end(), file.samples.begin(), file.samples.end());
  }
  namer.finish();
  return names;
}

void checkColumns(const Design& design, const Settings& settings) {
  if (!settings.group.empty()) groupsOf(design, settings.group);
  for (const std::string& column : settings.correlate) static_cast<void>(design.numbers(column));
  if (!design.samples.empty() && std::ranges::count(design.is_blank, false) == 0) {
    fail(Fault::Incompatible, "{} marks every sample as a blank. Add the samples' files to -in.", design.path);
  }
}

}  // namespace

std::size_t StudyPlan::samplesOf(Acquisition acquisition) const {
  std::size_t count = 0;
  for (const PlannedFile& file : files) count += file.acquisition == acquisition ? file.samples.size() : 0;
  return count;
}

StudyPlan planStudy(const Settings& settings, Report& report) {
  if (settings.sample_table.empty() && (settings.compares() || !settings.replicates.empty())) {
    fail(Fault::MissingParameter,
         "-group, -correlate and -replicates name columns of a sample table. Give -in_samples.");
  }
  trimOptionsOf(settings.input);
  StudyPlan plan{.sheet = readSampleTable(settings.sample_table, report)};
  plan.calibration.max_ppm = settings.max_ppm;
  for (const std::string& name : settings.assigner.ions) {
    if (trim(name) != "auto") plan.calibration.ions.push_back(Ion::parse(name));
  }
  if (!settings.calibrants.empty()) plan.calibration.calibrants = readCalibrants(settings.calibrants, {}, report, "");
  for (const std::string& range : settings.ranges) plan.filter.ranges.push_back(ColumnRange::parse(range));

  plan.files = planFiles(settings, report);
  plan.design = matchSamples(plan.sheet, nameSamples(plan, settings, report), report);
  checkColumns(plan.design, settings);

  plan.filter.normalization.method = Normalization::Sum;
  plan.filter.min_replicates = settings.min_replicates;
  applyDesign(plan.design, settings.replicates, plan.filter);
  // A blank has too few real peaks to reach a low q-value, so with blanks that limit waits until they are removed.
  if (plan.hasBlanks()) {
    plan.filter.blank.ratio = settings.blank_ratio;
    plan.filter.ranges.push_back({"q_value", 0, settings.assigner.max_q});
  } else {
    plan.max_q_of_assigner = settings.assigner.max_q;
  }
  return plan;
}

}  // namespace mixtura::workflow
