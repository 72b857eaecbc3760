#include <mixtura/io/stated_formulas.h>
#include <mixtura/io/text/cell_number.h>
#include <mixtura/io/text/sheet_values.h>
#include <mixtura/model/stated_charges.h>
#include <support/support.h>

namespace mixtura {
namespace {

TEST(SheetValues, TellsDatesAndTimesByTheirFormat) {
  for (const char* code :
       {"General", "0.0000", "0.00E+00", "#,##0 \"days\"", "0.0\\ \\m\\i\\n", "[Red]0.0", "@", "_-* 0_-"}) {
    EXPECT_EQ(styleOfFormatCode(code), NumberStyle::Number) << code;
  }
  for (const char* code : {"yyyy-mm-dd", "[$-409]d/m/yy h:mm AM/PM;@", "DD.MM.YYYY", "mmm"}) {
    EXPECT_EQ(styleOfFormatCode(code), NumberStyle::Date) << code;
  }
  for (const char* code : {"h:mm", "[h]:mm:ss", "mm:ss.000", "[mm]", "[$-F400]h:mm:ss\\ AM/PM"}) {
    EXPECT_EQ(styleOfFormatCode(code), NumberStyle::Time) << code;
  }
  EXPECT_EQ(styleOfBuiltInFormat(11), NumberStyle::Number);
  EXPECT_EQ(styleOfBuiltInFormat(22), NumberStyle::Date);
  EXPECT_EQ(styleOfBuiltInFormat(47), NumberStyle::Time);
}

TEST(SheetValues, CountsDaysInBothDateSystems) {
  EXPECT_EQ(formatDays(1, NumberStyle::Date, false), "1900-01-01");
  EXPECT_EQ(formatDays(61, NumberStyle::Date, false), "1900-03-01");
  EXPECT_EQ(formatDays(45415.75, NumberStyle::Date, false), "2024-05-03T18:00:00");
  EXPECT_EQ(formatDays(45415 - 1462, NumberStyle::Date, true), "2024-05-03");
  EXPECT_EQ(formatDays(1.5, NumberStyle::Time, false), "36:00:00");
  EXPECT_EQ(formatDays(330.25 / 86400, NumberStyle::Time, true), "0:05:30.250");
  EXPECT_EQ(formatDays(-1, NumberStyle::Date, false), std::nullopt);
  EXPECT_EQ(formatDays(1e300, NumberStyle::Time, false), std::nullopt);
}

TEST(SheetValues, ReplacesEscapesOnce) {
  EXPECT_EQ(unescapeSheetText("a_x005F_x0041_b_x0041_"), "a_x0041_bA");
  EXPECT_EQ(unescapeSheetText("_x00e9__xD83D__xDE00__x000D_\n"), "é\U0001F600\n");
  EXPECT_EQ(unescapeSheetText("_x0000_ _xD83D_ _x12_ _xZZZZ_ _"), "\uFFFD \uFFFD _x12_ _xZZZZ_ _");
}

TEST(StatedValues, ReadsClockTimes) {
  EXPECT_EQ(parseClockTime("1:05:30"), 3930);
  EXPECT_EQ(parseClockTime("75:30,5"), 4530.5);
  for (const char* other : {"5", "1:5", "1:60", ":30", "1:00:00:00", "50.1:7", "a:30"}) {
    EXPECT_EQ(parseClockTime(other), std::nullopt) << other;
  }
}

TEST(StatedValues, ReadsFormulasOfOtherSoftware) {
  for (const char* text : {"H8_C6_O6", "H8_C6_O6_Cc(-1)", "C_6 H_8 O_6", ",C,6,H,8,,,O,6,,,"}) {
    EXPECT_EQ(parseStatedFormula(text), Formula::parse("C6H8O6")) << text;
  }
  EXPECT_EQ(parseStatedFormula("C_5 C13_1 H_8"), Formula::parse("C5[13C]H8"));
  for (const char* text : {"C,6,H", "C_6 H", "_", "lake_1"}) EXPECT_EQ(parseStatedFormula(text), std::nullopt) << text;
}

TEST(StatedValues, ReadsIonsOfOtherSoftware) {
  const auto names = [](std::string_view text) {
    std::string all;
    for (const Ion& ion : parseStatedIons(text)) all += ion.name + " ";
    return all;
  };
  EXPECT_EQ(names("[M+H]1+ | ION=[M+2H]2+"), "[M+H]+ [M+2H]2+ ");
  EXPECT_EQ(names("M+FA-H"), "[M+HCOOH-H]+ [M+HCOOH-H]- ");
  EXPECT_EQ(names("de-protonated, , +"), "");
}

TEST(StatedValues, FindsEachPeaksChargeUnderAnyName) {
  PeakTable peaks{.mz = {1, 2, 3, 4}};
  const auto add = [&](const char* name, std::initializer_list<const char*> cells) {
    TextColumn& column = peaks.extra.emplace_back(name);
    for (const char* cell : cells) column.push_back(cell);
  };
  add("Z", {"-10", "-10", "-10", "-10"});
  add("z", {"2-", "", "", ""});
  add("CHARGE", {"", "3", "negative", ""});
  add("Ion Charge", {"", "", "", "-1"});
  EXPECT_EQ(statedCharges(peaks), (std::vector{2, 3, 0, 1}));
}

}  // namespace
}  // namespace mixtura
