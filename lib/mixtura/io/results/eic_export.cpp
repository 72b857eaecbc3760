#include <mixtura/io/results/eic_export.h>
#include <mixtura/io/xml/mzml_writer.h>
#include <mixtura/io/xml/xml_writer.h>
#include <xxhash.h>

#include <algorithm>
#include <string>

namespace mixtura {
namespace {

constexpr CvTerm kChromatogramTerm{"MS:1000627", "selected ion current chromatogram"};
constexpr CvTerm kTimeArrayTerm{"MS:1000595", "time array"};
constexpr CvTerm kTargetMzTerm{"MS:1000827", "isolation window target m/z"};

/// OpenMS tells features and maps apart by 64-bit ids. These differ between runs, yet are the same in every rerun.
std::uint64_t firstUniqueId(const Run& run, const EicResult& result) {
  const std::string identity = run.sample + (result.summaries.empty() ? "" : xmlNumber(result.summaries[0].mz));
  return (XXH3_64bits(identity.data(), identity.size()) >> 1) + 1;
}

void writeUserParam(XmlWriter& xml, std::string_view type, std::string_view name, std::string_view value) {
  xml.leaf("UserParam", {{"type", type}, {"name", name}, {"value", value}});
}

/// The feature linkers name each map after this list of files, whose items cannot hold commas.
std::string sourceList(std::string sample) {
  std::ranges::replace(sample, ',', '_');
  return "[" + sample + ".mzML]";
}

void writeFeature(XmlWriter& xml, const Run& run, const EicResult& result, std::size_t eic, std::uint64_t id) {
  const EicSummary& summary = result.summaries[eic];
  const std::span<const EicPoint> points = result.eics[eic];
  xml.open("feature", {{"id", "f_" + std::to_string(id)}});
  xml.open("position", {{"dim", "0"}}).text(xmlNumber(summary.rt)).close();
  xml.open("position", {{"dim", "1"}}).text(xmlNumber(summary.mz)).close();
  xml.open("intensity").text(xmlNumber(summary.intensity)).close();
  xml.open("charge").text("0").close();

  const std::string start = xmlNumber(run.scans[points.front().scan].rt);
  const std::string end = xmlNumber(run.scans[points.back().scan].rt);
  const std::string low = xmlNumber(summary.mz_min);
  const std::string high = xmlNumber(summary.mz_max);
  xml.open("convexhull", {{"nr", "0"}});
  xml.leaf("pt", {{"x", start}, {"y", low}}).leaf("pt", {{"x", end}, {"y", low}});
  xml.leaf("pt", {{"x", end}, {"y", high}}).leaf("pt", {{"x", start}, {"y", high}}).close();

  writeUserParam(xml, "int", "peak_id", std::to_string(eic + 1));
  writeUserParam(xml, "int", "n_scans", std::to_string(points.size()));
  writeUserParam(xml, "float", "area", xmlNumber(summary.area));
  xml.close();
}

void writeChromatogram(XmlWriter& xml, const Chromatogram& trace, std::size_t eic, double mz) {
  xml.open("chromatogram", {{"index", std::to_string(eic)},
                            {"id", "peak_id=" + std::to_string(eic + 1)},
                            {"defaultArrayLength", std::to_string(trace.times.size())}});
  writeCvParam(xml, kChromatogramTerm);
  // The m/z is given as a product, because the schema asks a precursor for an activation.
  xml.open("product").open("isolationWindow");
  writeCvParam(xml, kTargetMzTerm, xmlNumber(mz), kMzUnit);
  xml.close().close().open("binaryDataArrayList", {{"count", "2"}});
  writeMzmlArray(xml, trace.times, kTimeArrayTerm, kSecondUnit);
  writeMzmlArray(xml, trace.intensities, kIntensityArrayTerm, kCountsUnit);
  xml.close().close();
}

}  // namespace

void writeEicFeatures(const Run& run, const EicResult& result, const OutputFile& file) {
  const std::uint64_t map_id = firstUniqueId(run, result);
  XmlWriter xml(file);
  xml.open("featureMap", {{"version", "1.9"}, {"id", "fm_" + std::to_string(map_id)}});
  writeUserParam(xml, "stringList", "spectra_data", sourceList(run.sample));
  writeUserParam(xml, "string", "polarity", polarityName(run.polarity));
  xml.open("featureList", {{"count", std::to_string(result.eics.size())}});
  for (std::size_t eic = 0; eic < result.eics.size(); ++eic) writeFeature(xml, run, result, eic, map_id + eic + 1);
  xml.finish();
}

void writeEicChromatograms(const Run& run, const EicResult& result, const OutputFile& file) {
  XmlWriter xml(file);
  const auto series = run.scansBySeries();
  beginMzml(xml, kChromatogramTerm);
  if (result.eics.size() > 0) {
    xml.open("chromatogramList",
             {{"count", std::to_string(result.eics.size())}, {"defaultDataProcessingRef", kMzmlProcessingId}});
  }
  for (std::size_t eic = 0; eic < result.eics.size(); ++eic) {
    writeChromatogram(xml, chromatogramOf(run, series, result.eics[eic]), eic, result.summaries[eic].mz);
  }
  xml.finish();
}

}  // namespace mixtura
