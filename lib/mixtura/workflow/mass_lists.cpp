#include <mixtura/calibration/space_charge.h>
#include <mixtura/flags/input_flags.h>
#include <mixtura/io/peak_table_writer.h>
#include <mixtura/io/results/eic_tables.h>
#include <mixtura/io/results/import_writer.h>
#include <mixtura/spectra/conversion.h>
#include <mixtura/workflow/mass_lists.h>

#include <algorithm>
#include <utility>

namespace mixtura::workflow {
namespace {

/// A run may have millions of points, each of about ten bytes in a page that holds 400 MB.
constexpr std::size_t kMostRunsOnPage = 4;

void averageInfusions(const PlannedFile& file, const InputOptions& input, const Settings& settings,
                      const OutputFile& list, Report& report) {
  Report repeated;
  std::vector<MeanSpectrum> spectra;
  forEachRun({file.path}, input, repeated, nullptr, [&](const Run& run) {
    std::ranges::move(averageScans(run, {.min_occurrence = settings.min_occurrence}, report),
                      std::back_inserter(spectra));
  });
  writeMeanSpectra(std::move(spectra), "tsv", list);
}

/// `page` is null where the scans are not shown.
void linkScans(const PlannedFile& file, const InputOptions& input, const OutputFile& list, Scratch* page,
               Report& report) {
  Report repeated;
  Run run = readRun(file.path, input, repeated);
  const std::vector<ScanShift> shifts = correctSpaceCharge(run, {}, report);
  const EicResult result = buildEics(run, {}, report);
  if (result.eics.size() == 0) report.warn("No ion recurs in enough scans for an EIC. Try -acquisition infusion.");
  writeMassList(run, result, list);
  if (page == nullptr) return;
  writeEicPoints(run, result.eics, page->forPage("eic_points.tsv"));
  writeTicTable(run, keptSignal(run, result.eics), page->forPage("tic.tsv"));
  writeShiftTable(run, shifts, page->forPage("shifts.tsv"));
  writeDistanceTable(run, result, page->forPage("distances.tsv"));
}

}  // namespace

bool pageShowsScans(const StudyPlan& plan) {
  return plan.samplesOf(Acquisition::Chromatography) <= kMostRunsOnPage;
}

PeakTable makeMassLists(StudyPlan& plan, const Settings& settings, bool has_page, Scratch& scratch, Report& report) {
  if (has_page && !pageShowsScans(plan)) {
    report.note("The page shows no EICs, because there are more than {} GC or LC runs.", kMostRunsOnPage);
  }
  PeakTable peaks;
  for (std::size_t done = 0; PlannedFile & file : plan.files) {
    report.progress("Making mass lists", done++, plan.files.size());
    InputOptions input = settings.input;
    input.sample_names = file.samples;
    const OutputFile list = scratch.passing();
    Report own;
    if (file.acquisition == Acquisition::List) {
      writePeakTable(std::exchange(file.peaks, {}), list);
    } else if (file.acquisition == Acquisition::Infusion) {
      averageInfusions(file, input, settings, list, own);
    } else {
      linkScans(file, input, list, has_page && pageShowsScans(plan) ? &scratch : nullptr, own);
    }
    for (const std::string& warning : own.warnings) report.warn("{}: {}", file.path, warning);
    Report repeated;
    appendTable(peaks, readPeaks({list.path()}, {}, repeated));
  }
  return peaks;
}

}  // namespace mixtura::workflow
