#include <mixtura/io/feature_files.h>
#include <mixtura/io/run_writer.h>
#include <mixtura/io/xml/bruker_xml_reader.h>
#include <mixtura/io/xml/feature_map_reader.h>
#include <mixtura/io/xml/spectrum_reader.h>
#include <support/support.h>

#include <algorithm>
#include <array>
#include <random>

namespace mixtura {
namespace {

using test::fails;
using Values = std::vector<double>;

// Python's struct, zlib and base64 gave these, for m/z 100.5 and 200.25 and intensities 10 and 20.
constexpr const char* kBigEndianPairs = "QskAAEEgAABDSEAAQaAAAA==";
constexpr const char* kFloatMz = "AADJQgBASEM=";
constexpr const char* kIntegerIntensities = "CgAAABQAAAA=";
constexpr const char* kZlibDoubleMz = "eJxjYAAChUgHEMXAkekAAAhUAWs=";
// By hand from the Numpress format: fixed point 4 and the integers 402 and 801; the half bytes 7 a, 6 4 1.
constexpr const char* kNumpressLinearMz = "QBAAAAAAAACSAQAAIQMAAA==";
constexpr const char* kNumpressPicIntensities = "emQQ";

std::vector<FileSpectrum> spectraAt(const std::string& path) {
  std::vector<FileSpectrum> spectra;
  InputFile file(path);
  readSpectra(file, recogniseFile(path), [&](std::vector<FileSpectrum>& batch) {
    for (FileSpectrum& spectrum : batch) spectra.emplace_back(std::move(spectrum)).decode(path);
  });
  return spectra;
}

std::vector<FileSpectrum> spectraOf(std::string_view content) {
  return spectraAt(test::ScratchFolder().write("run.dat", content));
}

std::string terms(std::initializer_list<int> accessions) {
  std::string text;
  for (const int accession : accessions) text += fmt::format("<cvParam accession='MS:{}'/>", accession);
  return text;
}

std::string array(std::string_view parameters, std::string_view base64) {
  return fmt::format("<binaryDataArray>{}<binary>{}</binary></binaryDataArray>", parameters, base64);
}

std::string mzml(std::string_view spectrum, std::string_view header = "") {
  return fmt::format("<mzML>{}<spectrum id='function=1 scan=17'>{}</spectrum></mzML>", header, spectrum);
}

std::string mzxml(std::string_view peaks) {
  return fmt::format("<mzXML><scan num='4' msLevel='1'>{}</scan></mzXML>", peaks);
}

void expectTheTwoPeaks(const FileSpectrum& spectrum) {
  EXPECT_EQ(spectrum.scan.mz, (Values{100.5, 200.25}));
  EXPECT_EQ(spectrum.scan.intensity, (Values{10, 20}));
}

::testing::AssertionResult isCorrupt(std::string_view content, std::string_view cause) {
  return fails([&] { spectraOf(content); }, Fault::Corrupt, cause);
}

TEST(XmlReader, LoadsNoDtdOrEntity) {
  const test::ScratchFolder folder;
  const std::string other = folder.write("other.txt", "content");
  EXPECT_TRUE(isCorrupt(fmt::format("<!DOCTYPE mzML SYSTEM '{}'><mzML/>", other), "DOCTYPE"));
  EXPECT_TRUE(isCorrupt(fmt::format("<!DOCTYPE mzML [<!ENTITY e SYSTEM '{}'>]><mzML>&e;</mzML>", other), "DOCTYPE"));
}

TEST(XmlReader, RefusesWhatIsBeyondItsLimitsOrMalformed) {
  std::string deep = "<mzML>";
  for (std::size_t depth = 0; depth < kMaxXmlDepth; ++depth) deep += "<a>";
  EXPECT_TRUE(isCorrupt(deep, "nested deeper"));
  EXPECT_TRUE(isCorrupt("<mzML><!--" + std::string(kMaxXmlTagBytes + 200'000, 'x'), "longer than the limit"));
  EXPECT_TRUE(isCorrupt("<mzML>\n<run>\n</mzML>", "run.dat, line 3"));
}

TEST(Mzxml, ReadsDurations) {
  EXPECT_EQ(parseDuration("PT12.5S"), 12.5);
  EXPECT_EQ(parseDuration("PT1.5M"), 90);
  EXPECT_EQ(parseDuration("P0Y0M1DT1H2M3S"), 86400 + 3723);
  EXPECT_EQ(parseDuration("-PT2S"), -2);
  for (const char* text : {"", "PT", "P1M", "PT5", "12", "PTxS"}) EXPECT_FALSE(parseDuration(text)) << text;
}

TEST(Mzxml, ReadsNestedAndEmptyScansWithFewAttributes) {
  const std::vector<FileSpectrum> spectra = spectraOf(fmt::format(
      "<mzXML><msRun><dataProcessing centroided='1'/>"
      "<scan num='5' msLevel='1' retentionTime='PT1,5S' filterLine='FTMS - p ESI Full ms [1-9]'><peaks>{}</peaks>"
      "<scan msLevel=''><precursorMz precursorCharge='2'> 100.5 </precursorMz><peaks compressionType='zlib'/></scan>"
      "</scan></msRun></mzXML>",
      std::string(kBigEndianPairs).insert(7, "\n ")));
  ASSERT_EQ(spectra.size(), 2U);
  expectTheTwoPeaks(spectra[0]);
  EXPECT_EQ(spectra[0].scan.rt, 1.5);
  EXPECT_EQ(spectra[0].polarity, Polarity::Negative);
  EXPECT_EQ(spectra[0].declared_type, SpectrumType::Centroid);
  EXPECT_EQ(spectra[1].ms_level, 2);
  EXPECT_EQ(spectra[1].precursors.at(0).mz, 100.5);
  EXPECT_TRUE(spectra[1].scan.mz.empty());
}

TEST(Mzxml, RefusesDamagedPeaks) {
  EXPECT_TRUE(isCorrupt(mzxml("<peaks>QskA*EEg</peaks>"), "scan 4: a data array holds a character"));
  EXPECT_TRUE(isCorrupt(mzxml("<peaks>QskAAA==</peaks>"), "no intensity"));
  EXPECT_TRUE(isCorrupt(mzxml("<peaks>QskAAEE=</peaks>"), "no whole number"));
  EXPECT_TRUE(isCorrupt(mzxml("<peaks compressionType='zlib'>QskAAEEg</peaks>"), "damaged"));
  EXPECT_TRUE(isCorrupt(mzxml(fmt::format("<peaks precision='64'>{}</peaks>", kBigEndianPairs)), "a point has m/z"));
  EXPECT_TRUE(isCorrupt(mzxml("<peaks contentType='m/z ruler'/>"), "m/z ruler"));
}

TEST(Mzml, FollowsParameterGroups) {
  const std::string groups = fmt::format(
      "<referenceableParamGroup id='scans'>{}</referenceableParamGroup>"
      "<referenceableParamGroup id='masses'>{}</referenceableParamGroup>",
      terms({1000579, 1000129}), terms({1000514, 1000523, 1000574}));
  const std::string content =
      "<referenceableParamGroupRef ref='scans'/>"
      "<cvParam accession='MS:1000016' value='2' unitAccession='UO:0000031'/>" +
      array("<referenceableParamGroupRef ref='masses'/>", kZlibDoubleMz) +
      array(terms({1000515, 1000519}), kIntegerIntensities) + array(terms({1000517, 1000521}), kFloatMz);
  const FileSpectrum spectrum = spectraOf(mzml(content, groups)).at(0);
  expectTheTwoPeaks(spectrum);
  EXPECT_EQ(spectrum.sn, (Values{100.5, 200.25}));
  EXPECT_EQ(spectrum.scan.number, 17);
  EXPECT_EQ(spectrum.scan.rt, 120);
  EXPECT_EQ(spectrum.ms_level, 1);
  EXPECT_EQ(spectrum.polarity, Polarity::Negative);
  EXPECT_TRUE(isCorrupt(mzml(content), "'scans' is not defined"));
}

TEST(Mzml, ReadsNumpress) {
  const std::string intensities = array(terms({1000515, 1002313}), kNumpressPicIntensities);
  expectTheTwoPeaks(spectraOf(mzml(array(terms({1000514, 1002312}), kNumpressLinearMz) + intensities)).at(0));
  EXPECT_TRUE(isCorrupt(mzml(array(terms({1000514, 1002312}), "QBAAAAAAAACSAQ==") + intensities), "Numpress"));
}

TEST(Mzml, RefusesArraysThatItCouldMisread) {
  const std::string mz = array(terms({1000514, 1000521}), kFloatMz);
  EXPECT_TRUE(
      isCorrupt(mzml(mz + array(terms({1000515, 1000523}), kFloatMz)), "2 m/z values, but another array has 1"));
  EXPECT_TRUE(isCorrupt(mzml(mz + array(terms({1000515}), kFloatMz)), "32-bit or 64-bit"));
  EXPECT_TRUE(isCorrupt(mzml(array(terms({1000514}) + "<cvParam name='lzma compression'/>", kFloatMz)), "lzma"));
  EXPECT_TRUE(isCorrupt(mzml(array(terms({1000514, 1000521, 1003826}), kFloatMz)), "coordinate grid"));
}

TEST(RunWriter, RandomRunsComeBackExactly) {
  std::mt19937 random(5);
  std::uniform_real_distribution<double> draw(50, 2000);
  mixtura::Run run{"a<b", Polarity::Negative};
  for (int points = 0; points < 20; ++points) {
    Scan& scan = run.scans.emplace_back(Scan{3 * points + 1, 0, 0.25 * points, Values(points), Values(points)});
    for (Values* values : {&scan.mz, &scan.intensity}) std::ranges::generate(*values, [&] { return draw(random); });
    std::ranges::sort(scan.mz);
  }
  for (const char* format : {"mzML", "mzXML"}) {
    const test::ScratchFolder folder;
    const OutputFile file(folder.path("run"));
    writeRun(run, format, file);
    const std::vector<FileSpectrum> spectra = spectraAt(file.path());
    EXPECT_TRUE(std::ranges::equal(spectra, run.scans, [](const FileSpectrum& read, const Scan& scan) {
      return read.polarity == Polarity::Negative && read.scan.number == scan.number && read.scan.rt == scan.rt &&
             read.scan.mz == scan.mz && read.scan.intensity == scan.intensity;
    })) << format;
  }
}

TEST(BrukerXml, ReadsTheMs1PeakLists) {
  const test::ScratchFolder folder;
  const std::string path = folder.write(
      "soil.xml",
      "<root><analysis><DataAnalysis><ms_spectrum info='-MS' polarity='-' rt='1.5' rt_unit='min'><ms_peaks>"
      "<pk mz='301.5' i='9.0' z='-1' sn='4.5' res='300000'/><pk mz='302.5' i='2.0'/></ms_peaks></ms_spectrum>"
      "<ms_spectrum info='-MS2(301.5)'><ms_peaks><pk mz='99' i='1'/></ms_peaks></ms_spectrum>"
      "</DataAnalysis></analysis></root>");
  Report report;
  EXPECT_EQ(recogniseFile(path), FileKind::BrukerXml);
  const PeakTable peaks = readBrukerXml(path, report);
  EXPECT_EQ(peaks.mz, (Values{301.5, 302.5}));
  EXPECT_EQ(peaks.rt, (Values{90, 90}));
  EXPECT_EQ(peaks.sn.at(0), 4.5);
  EXPECT_EQ(peaks.polarity.at(1), Polarity::Negative);
  EXPECT_TRUE(fails([&] { readBrukerXml(folder.write("b", "<root/>"), report); }, Fault::Incompatible, "ms_spectrum"));
}

std::string feature(std::string_view id, double mz, std::string_view more = "") {
  return fmt::format(
      "<feature id='{}'><position dim='0'>60</position><position dim='1'>{}</position><intensity>7</intensity>"
      "<charge>-1</charge>{}</feature>",
      id, mz, more);
}

TEST(FeatureMap, WritesBackAPartWithItsMetadata) {
  const test::ScratchFolder folder;
  const std::string more = "<subordinate>" + feature("f_9", 999) +
                           "</subordinate><UserParam type='string' name='note' value='a&amp;&#10;ü'/>"
                           "<UserParam type='int' name='series' value='77'/>";
  const std::string path =
      folder.write("in.dat", "<featureMap><featureList count='99'>" + feature("f_1", 100.5) + feature("f_2", 200.5) +
                                 feature("f_3", 300.5, more) + "</featureList></featureMap>");
  Report report;
  const FeatureTable map = readFeatureMap(path, report);
  EXPECT_EQ(map.mz, (Values{100.5, 200.5, 300.5}));
  EXPECT_EQ(map.polarity, Polarity::Negative);

  const auto part = partOfFeatureFile(featureFileOfMap(path, map), {1, 2}, {"renamed"});
  EXPECT_EQ(part->table().id[0], "f_2");
  TextColumn series("series");
  series.push_back("4");
  series.push_back("5");
  OutputFile file(folder.path("out"));
  part->write(std::array<std::size_t, 1>{1}, {&series, 1}, file);
  OutputFile::commit(std::array{&file});

  EXPECT_EQ(readFeatureMap(folder.path("out"), report).mz, Values{300.5});
  const std::string written = folder.read("out");
  for (const char* kept : {"count=\"1\"", "f_9", "a&#38;&#10;ü", R"(type="int" name="series" value="5")"}) {
    EXPECT_NE(written.find(kept), std::string::npos) << kept;
  }
  EXPECT_EQ(written.find("value=\"77\""), std::string::npos);
}

TEST(FeatureMap, HasSpansWhereFeaturesHaveAWidth) {
  const test::ScratchFolder folder;
  const auto spans = [&folder](const std::string& features) {
    Report report;
    const std::string content = "<featureMap><featureList>" + features + "</featureList></featureMap>";
    return readFeatureMap(folder.write("in.dat", content), report).rt_span;
  };
  const std::string wide = feature("f_1", 100.5, "<UserParam name='FWHM' value='4'/>");
  EXPECT_EQ(spans(wide), Values{10});
  EXPECT_TRUE(spans(feature("f_2", 200.5)).empty());
}

TEST(FeatureMap, KeepsTheSamplesOfAConsensusApart) {
  const test::ScratchFolder folder;
  const auto read = [&folder](std::string_view elements) {
    Report report;
    const std::string content = fmt::format(
        "<consensusXML><mapList><map id='3' name='C:\\one\\a.mzML'/><map id='1' name='/two/a.mzML'/></mapList>"
        "<consensusElementList><consensusElement id='e_1'><centroid rt='5' mz='100.5' it='4'/><groupedElementList>{}"
        "</groupedElementList></consensusElement></consensusElementList></consensusXML>",
        elements);
    return readFeatureMap(folder.write("in.dat", content), report);
  };
  const FeatureTable features = read("<element map='1' it='2'/><element map='3' it='6'/>");
  EXPECT_EQ(features.samples, (std::vector<std::string>{"a", "a_2"}));
  EXPECT_EQ(features.intensities, (Values{6, 2}));
  EXPECT_TRUE(fails([&] { read("<element map='2' it='2'/>"); }, Fault::Corrupt, "not in mapList"));
}

}  // namespace
}  // namespace mixtura
