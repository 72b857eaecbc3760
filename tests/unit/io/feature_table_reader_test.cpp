#include <mixtura/io/feature_table_reader.h>
#include <mixtura/io/peak_list_reader.h>
#include <support/support.h>

#include <filesystem>

namespace mixtura {
namespace {

using test::fails;
using Names = std::vector<std::string>;
using Values = std::vector<double>;

/// Two features, at 90 s and 150 s, in the samples a and b. The second is absent from a.
struct Layout {
  std::string head;
  std::string first_row;
  std::string second_row;

  [[nodiscard]] std::string text() const { return head + first_row + second_row; }
};

const Layout kMzmine2 = {"row ID,row m/z,row retention time,a Peak height,a Peak area,b Peak height,b Peak area,\n",
                         "4,200.25,1.5,1,100,1,200,\n", "7,300.5,2.5,0,0.0,1,300.5,\n"};
const Layout kMzmine3 = {"id,area,rt,mz,charge,name,datafile:a:rt,datafile:a:area,datafile:b:area\r\n",
                         "4,9,1.5,200.25,2,\"x, \"\"y\"\"\",1.5,1.0E2,200\r\n", "7,9,2.5,300.5,,,,,300.5\r\n"};
const Layout kXcms = {
    "\"mzmed\"\t\"mzmin\"\t\"rtmed\"\t\"rtmin\"\t\"npeaks\"\t\"KO\"\t\"WT\"\t\"a\"\t\"b\"\t\"pcgroup\"\n",
    "\"4\"\t200.25\t200.2\t90\t88\t2\t1\t1\t100\t200\t1\n", "\"7\"\t300.5\t300.4\t150\t149\t1\t0\t1\tNA\t300.5\t2\n"};
const Layout kMsDial = {
    "\t\t\t\tClass\t1\t1\tNA\tNA\n\t\t\t\tInjection order\t1\t2\tNA\tNA\n\t\t\t\tBatch ID\t1\t1\tAverage\tStdev\n"
    "Alignment ID\tAverage Rt(min)\tAverage Mz\tFill %\tMS/MS spectrum\ta\tb\t1\t1\n",
    "4\t1.5\t200.25\t1\t50.1:7 60.2:8\t100\t200\t150\t70.7\n", "7\t2.5\t300.5\t0.5\tnull\tnull\t300.5\t150\t212\n"};
const Layout kGermanMzmine2 = {"\ufeffrow ID;row m/z;row retention time;a Peak area;b Peak area\n",
                               "4;200,25;1,5;100;200\n", "7;300,5;2,5;0;300,5\n"};
const std::string kMatrix = "\"SAMPLE\",\"200.25;1.5\",\"300.5;2.5\"\n\"a\",100,NA\n\"b\",200,300.5\n";

class FeatureTableTest : public ::testing::Test {
 protected:
  std::unique_ptr<FeatureFile> read(const std::string& content) {
    return readTextFeatureFile(folder.write("table.dat", content), options, report);
  }

  /// With `series`, a column of that name is added.
  std::string rewrite(const std::string& content, const std::vector<std::size_t>& features, const Names& series = {}) {
    std::vector<TextColumn> added;
    if (!series.empty()) added.emplace_back("series");
    for (const std::string& cell : series) added[0].push_back(cell);
    const OutputFile file(folder.path("out"));
    read(content)->write(features, added, file);
    return folder.read(std::filesystem::path(file.path()).filename());
  }

  void expectTheTwoFeatures(const std::string& content) {
    SCOPED_TRACE(content);
    const FeatureTable table = read(content)->table();
    EXPECT_EQ(table.mz, (Values{200.25, 300.5}));
    EXPECT_EQ(table.rt, (Values{90, 150}));
    EXPECT_EQ(table.samples, (Names{"a", "b"}));
    EXPECT_EQ(table.intensities, (Values{100, 200, 0, 300.5}));
    EXPECT_EQ(report.warnings, Names{});
  }

  test::ScratchFolder folder;
  InputOptions options;
  Report report;
};

TEST_F(FeatureTableTest, ReadsEachLayoutAndWritesItBack) {
  for (const Layout& layout : {kMzmine2, kMzmine3, kXcms, kMsDial, kGermanMzmine2}) {
    expectTheTwoFeatures(layout.text());
    EXPECT_EQ(read(layout.text())->table().id[1], "7");
    EXPECT_TRUE(isFeatureTable(folder.path("table.dat"), {}));
    EXPECT_EQ(rewrite(layout.text(), {0, 1}), layout.text());
    EXPECT_EQ(rewrite(layout.text(), {1}), layout.head + layout.second_row);
    EXPECT_EQ(read(rewrite(layout.text(), {}))->table().size(), 0);
    expectTheTwoFeatures(rewrite(rewrite(layout.text(), {0, 1}, {"1", "2"}), {0, 1}, {"3", "4"}));
  }
  EXPECT_EQ(read(kMzmine3.text())->table().charge, (std::vector{2, 0}));
}

TEST_F(FeatureTableTest, AddsColumnsInTheStyleOfTheTable) {
  EXPECT_EQ(rewrite(kGermanMzmine2.text(), {0, 1}, {"0.5", "a;b"}),
            "\ufeffrow ID;row m/z;row retention time;a Peak area;b Peak area;series\n"
            "4;200,25;1,5;100;200;0,5\n7;300,5;2,5;0;300,5;\"a;b\"\n");
  EXPECT_EQ(rewrite("m/z,I,series,\n100.5,1,x,\n", {0}, {"=y"}), "m/z,I,series,series_2,\n100.5,1,x,'=y,\n");
  EXPECT_EQ(rewrite("m/z  I  I %\n100.5  1  9\n", {0}, {""}), "m/z  I  I % series\n100.5  1  9 \"\"\n");
}

TEST_F(FeatureTableTest, ReadsTheMatrixAndWritesItBack) {
  expectTheTwoFeatures(kMatrix);
  expectTheTwoFeatures("Sample;\"200,25;1,5\";\"300,5;2,5\"\na;100;\nb;200;300,5\n");
  expectTheTwoFeatures("\"\",\"SAMPLE\",200.25;1.5,300.5;2.5\n\"1\",a,100,0\n\"2\",b,200,300.5\n");
  expectTheTwoFeatures("\"200.25;1.5\" \"300.5;2.5\"\n\"a\" 100 0\n\"b\" 200 300.5\n");
  expectTheTwoFeatures(rewrite(kMatrix, {0, 1}, {"1", "2"}));
  EXPECT_EQ(rewrite(kMatrix, {0, 1}), kMatrix);
  EXPECT_EQ(rewrite(kMatrix, {1}, {"1", "2"}), "\"SAMPLE\",\"300.5;2.5\"\n\"a\",NA\n\"b\",300.5\nseries,2\n");
  EXPECT_EQ(read(rewrite(kMatrix, {}))->table().size(), 0);
  options.rt_unit = TimeUnit::Seconds;
  EXPECT_EQ(read(kMatrix)->table().rt, (Values{1.5, 2.5}));
}

TEST_F(FeatureTableTest, RefusesAMalformedMatrix) {
  for (const std::string heading : {"300.5", "300.5;", "300.5_2.5", "x;2.5", "-3;2.5", "300.5;2.5;1"}) {
    EXPECT_TRUE(fails([&] { read("SAMPLE,200.25;1.5," + heading + "\na,1,2\n"); }, Fault::Corrupt,
                      "column 3 is '" + heading + "', but it must be 'mz;RT'"));
  }
  EXPECT_TRUE(fails([&] { read(kMatrix + "c,1\n"); }, Fault::Corrupt, "line 4"));
  EXPECT_TRUE(fails([&] { read(kMatrix + "c,1,x\n"); }, Fault::Corrupt, "line 4"));
}

TEST_F(FeatureTableTest, GuardsSampleNamesAgainstSpreadsheets) {
  const std::string guarded = "SAMPLE,200.25;1.5\n\"'=a\",1\n'@b,2\n";
  EXPECT_EQ(rewrite("SAMPLE,200.25;1.5\n\"=a\",1\n@b,2\n", {0}), guarded);
  EXPECT_EQ(rewrite(guarded, {0}), guarded);
  EXPECT_EQ(read(guarded)->table().samples, (Names{"=a", "@b"}));
  EXPECT_EQ(rewrite("row m/z,=a Peak area\n200.5,1\n", {0}), "row m/z,'=a Peak area\n200.5,1\n");
}

TEST_F(FeatureTableTest, KeepsSamplesWithEqualNamesApart) {
  EXPECT_EQ(read("SAMPLE,200.25;1.5\na,1\na_2,2\na,3\n")->table().samples, (Names{"a", "a_2", "a_3"}));
  EXPECT_EQ(report.warnings.size(), 1);
}

TEST_F(FeatureTableTest, MakesAListOfEachSampleAndPolarityOfAPeakTable) {
  const FeatureTable table =
      read("sample,mz,intensity,polarity\nA,100.5,1,neg\nB,100.5,2,neg\nA,101.5,3,pos\nA,102.5,4,neg\n")->table();
  EXPECT_EQ(table.list, (std::vector<std::uint32_t>{0, 1, 2, 0}));
  EXPECT_EQ(table.list_names, (Names{"A", "B", "A"}));
  EXPECT_EQ(table.intensities, (Values{1, 2, 3, 4}));
  EXPECT_EQ(table.polarity, Polarity::Unknown);

  const FeatureTable single = read("mz,intensity,polarity\n100.5,1,neg\n")->table();
  EXPECT_TRUE(single.list.empty());
  EXPECT_EQ(single.samples, Names{"table"});
  EXPECT_EQ(single.polarity, Polarity::Negative);
}

TEST_F(FeatureTableTest, GivesAPeakForEachSampleThatHasTheFeature) {
  const PeakTable peaks = readPeakList(folder.write("t", kMsDial.text()), options, report);
  EXPECT_EQ(peaks.sample, (std::vector<std::uint32_t>{0, 1, 1}));
  EXPECT_EQ(peaks.intensity, (Values{100, 200, 300.5}));
  EXPECT_EQ(peaks.rt, (Values{90, 90, 150}));
  EXPECT_EQ(peaks.peak_id[2], "7");

  const std::string formularity = "Mass,C,H,El_comp,Error_ppm,Candidates,2021,2022\n200.25,9,12,CH,0.1,1,0,5\n";
  const PeakTable assigned = readPeakList(folder.write("t", formularity), options, report);
  EXPECT_EQ(assigned.samples[assigned.sample.at(0)], "2022");
  EXPECT_EQ(assigned.extra.at(1)[0], "12");
  EXPECT_FALSE(isFeatureTable(folder.path("t"), {}));
}

TEST_F(FeatureTableTest, ReadsHowLongAFeatureElutes) {
  EXPECT_EQ(read("sample,peak_id,mz,intensity,rt,rt_start,rt_end\nA,1,100.5,1,20,15,27\n")->table().rt_span,
            Values{12});
  EXPECT_EQ(read("mz,rt,rt_range:min,rt_range:max,datafile:a:area\n100.5,2,1.75,2.25,1\n")->table().rt_span,
            Values{30});
  EXPECT_EQ(
      read("sample,peak_id,mz,intensity,rt,rt_range:min,rt_range:max\nA,1,100.5,1,120,1.75,2.25\n")->table().rt_span,
      Values{});
  EXPECT_EQ(read(kXcms.text())->table().rt_span, Values{});
}

TEST_F(FeatureTableTest, TakesHeightsWhereTheyAreAskedFor) {
  options.intensity_columns = {"* peak height"};
  EXPECT_EQ(read(kMzmine2.text())->table().intensities, (Values{1, 1, 0, 1}));
}

}  // namespace
}  // namespace mixtura
