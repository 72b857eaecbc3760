#include <mixtura/base/error.h>
#include <mixtura/base/parallel.h>
#include <mixtura/io/list_loader.h>
#include <mixtura/io/peak_list_reader.h>
#include <mixtura/io/xml/bruker_xml_reader.h>
#include <mixtura/io/xml/feature_map_reader.h>
#include <mixtura/spectra/conversion.h>
#include <mixtura/spectra/profile_evidence.h>

#include <algorithm>

namespace mixtura {
namespace {

PeakTable readMapAsPeaks(const std::string& path, Report& report) {
  const FeatureTable map = readFeatureMap(path, report);
  TextColumn charges("charge");
  for (const int charge : map.charge) charges.push_back(charge == 0 ? "" : std::to_string(charge));
  std::size_t absent = 0;
  for (std::size_t feature = 0; feature < map.size(); ++feature) absent += !(map.totalIntensity(feature) > 0);
  if (absent > 0) report.note("{}: not used: {} features without intensity", path, absent);
  return peaksOfFeatures(map, {charges});
}

/// Returns the number of rows that went.
template <class Predicate>
std::size_t dropRows(PeakTable& peaks, Predicate is_dropped) {
  std::vector<std::size_t> kept;
  for (std::size_t row = 0; row < peaks.size(); ++row) {
    if (!is_dropped(row)) kept.push_back(row);
  }
  const std::size_t dropped = peaks.size() - kept.size();
  selectPeaks(peaks, kept);
  return dropped;
}

/// Rows without a polarity take their sample's.
void requireOnePolarityPerSample(PeakTable& peaks, const std::string& path) {
  std::vector<Polarity> of_sample(peaks.samples.size(), Polarity::Unknown);
  for (std::size_t row = 0; row < peaks.polarity.size(); ++row) {
    Polarity& polarity = of_sample[peaks.sample[row]];
    if (polarity == Polarity::Unknown) polarity = peaks.polarity[row];
    if (peaks.polarity[row] == Polarity::Unknown || peaks.polarity[row] == polarity) continue;
    fail(Fault::MissingParameter, "{}: the sample '{}' has both {} and {} peaks. Choose one kind with -polarity.", path,
         peaks.samples[peaks.sample[row]], polarityName(polarity), polarityName(peaks.polarity[row]));
  }
  for (std::size_t row = 0; row < peaks.polarity.size(); ++row) peaks.polarity[row] = of_sample[peaks.sample[row]];
}

/// Selects rows where the list has the chosen polarity among others, and otherwise overrules the list.
void imposePolarity(PeakTable& peaks, Polarity chosen, const std::string& path, Report& report) {
  const auto differs = [chosen](Polarity polarity) { return polarity != Polarity::Unknown && polarity != chosen; };
  if (const auto other = std::ranges::find_if(peaks.polarity, differs); other != peaks.polarity.end()) {
    if (std::ranges::count(peaks.polarity, chosen) > 0) {
      const std::size_t dropped = dropRows(peaks, [&](std::size_t row) { return differs(peaks.polarity[row]); });
      report.note("{}: not used: {} peaks of another polarity", path, dropped);
    } else {
      report.warn("{} says that it is {}, but was read as {} because of -polarity.", path, polarityName(*other),
                  polarityName(chosen));
    }
  }
  peaks.polarity.assign(peaks.size(), chosen);
}

/// The points of a profile follow each other, so each stretch of rows from one scan is looked at as it stands.
ProfileEvidence shapeOf(const PeakTable& peaks) {
  ProfileEvidence evidence;
  for (std::size_t first = 0, last = 0; first < peaks.size(); first = last) {
    while (last < peaks.size() && inSameScan(peaks, first, last)) ++last;
    evidence += ProfileEvidence::of(std::span(peaks.mz).subspan(first, last - first),
                                    std::span(peaks.intensity).subspan(first, last - first));
  }
  return evidence;
}

bool isProfile(const PeakTable& peaks, const std::string& path, const InputOptions& options, Report& report) {
  if (options.spectrum_type != SpectrumType::Auto) return options.spectrum_type == SpectrumType::Profile;
  if (!peaks.sn.empty() || !peaks.resolution.empty()) return false;  // only a picked peak has these
  const ProfileEvidence evidence = shapeOf(peaks);
  if (evidence.suggestsProfile() && !evidence.provesProfile()) {
    report.warn("{} was read as centroids, but may be a coarse profile. If so, give -spectrum_type profile.", path);
  }
  return evidence.provesProfile();
}

PeakTable centroided(const PeakTable& points, Centroider centroid) {
  std::vector<Run> runs = runsOfTable(points);
  for (Run& run : runs) parallelFor(run.scans.size(), [&](std::size_t scan) { centroid(run.scans[scan], 0); });
  return tableOfRuns(std::move(runs));
}

}  // namespace

PeakTable loadPeakList(const std::string& path, FileKind kind, const InputOptions& options, Centroider centroid,
                       Report& report) {
  PeakTable peaks = isFeatureMap(kind)            ? readMapAsPeaks(path, report)
                    : kind == FileKind::BrukerXml ? readBrukerXml(path, report)
                                                  : readPeakList(path, options, report);
  if (options.polarity == Polarity::Unknown) {
    requireOnePolarityPerSample(peaks, path);
  } else {
    imposePolarity(peaks, options.polarity, path, report);
  }

  if (kind == FileKind::Table && isProfile(peaks, path, options, report)) {
    report.note("{}: centroided {} profile points (-spectrum_type centroid prevents this)", path, peaks.size());
    peaks = centroided(peaks, centroid);
  }
  if (const std::size_t dropped = dropRows(peaks, [&](std::size_t row) { return peaks.intensity[row] <= 0; })) {
    report.note("{}: not used: {} rows without a positive intensity", path, dropped);
  }
  report.note("{}: {} peaks{}", path, peaks.size(),
              peaks.samples.size() > 1 ? fmt::format(" in {} samples", peaks.samples.size()) : "");
  return peaks;
}

}  // namespace mixtura
