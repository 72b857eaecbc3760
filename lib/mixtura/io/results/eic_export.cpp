#include <mixtura/io/results/eic_export.h>
#include <mixtura/io/xml/feature_map_writer.h>
#include <mixtura/io/xml/mzml_output.h>

#include <string>

namespace mixtura {
namespace {

constexpr CvTerm kChromatogramTerm{"MS:1000627", "selected ion current chromatogram"};

/// What follows the position of a feature.
void writeEicDetails(XmlWriter& xml, const Run& run, const EicResult& result, std::size_t eic) {
  const EicSummary& summary = result.summaries[eic];
  const std::span<const EicPoint> points = result.eics[eic];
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
  if (eic == 0) writeScanPolarity(xml, polarityName(run.polarity));
}

XmlElement chromatogramElement(const Chromatogram& trace, std::size_t eic, double mz) {
  XmlElement element(
      "chromatogram",
      {{"id", "peak_id=" + std::to_string(eic + 1)}, {"defaultArrayLength", std::to_string(trace.times.size())}},
      {cvParam(kChromatogramTerm)});
  // The m/z is given as a product, because the schema asks a precursor for an activation.
  element.child("product").child("isolationWindow").add(cvParam(kTargetMzTerm, xmlNumber(mz), kMzUnit));
  XmlElement& arrays = element.child("binaryDataArrayList");
  arrays.add(dataArray(trace.times, {"MS:1000595", "time array"}, kSecondUnit));
  arrays.add(dataArray(trace.intensities, kIntensityArrayTerm, kCountsUnit));
  return element;
}

}  // namespace

void writeEicFeatures(const Run& run, const EicResult& result, const OutputFile& file) {
  std::vector<double> content;
  for (const EicSummary& summary : result.summaries) content.insert(content.end(), {summary.mz, summary.intensity});
  const std::uint64_t map_id = mapIdOf(run.sample, content);
  XmlWriter xml(file);
  xml.open("featureMap", {{"version", "1.9"}, {"id", "fm_" + std::to_string(map_id)}});
  writeSampleNames(xml, {&run.sample, 1});
  writeUserParam(xml, "string", "polarity", polarityName(run.polarity));
  writeProcessing(xml, kQuantitationAction);
  xml.open("featureList", {{"count", std::to_string(result.eics.size())}});
  for (std::size_t eic = 0; eic < result.eics.size(); ++eic) {
    const EicSummary& summary = result.summaries[eic];
    beginFeature(xml, map_id + eic + 1, {summary.rt, summary.mz, summary.intensity});
    writeEicDetails(xml, run, result, eic);
    xml.close();
  }
  xml.finish();
}

void writeEicChromatograms(const Run& run, const EicResult& result, const OutputFile& file) {
  MzmlOutput output(file, newMzml(kChromatogramTerm), result.eics.size() == 0);
  output.beginList({"chromatogramList"}, result.eics.size());
  const auto series = run.scansBySeries();
  for (std::size_t eic = 0; eic < result.eics.size(); ++eic) {
    output.add(chromatogramElement(chromatogramOf(run, series, result.eics[eic]), eic, result.summaries[eic].mz));
  }
  output.finish();
}

}  // namespace mixtura
