#include <mixtura/figures/explorer.h>
#include <mixtura/flags/study_flags.h>
#include <mixtura/io/studies/sample_table_reader.h>

using namespace mixtura;
using namespace mixtura::figures;

int main(int argc, const char** argv) {
  Tool tool({.name = "MixtureExplorer",
             .category = "Figures",
             .summary = "Writes an interactive page of plots, filters and tables that opens in any browser.",
             .manual = "Give it any tables that Mixtura's tools have written, in any order. Each is recognised by its "
                       "columns, and the page shows the figures that they allow: spectra, quality, frequencies, van "
                       "Krevelen, Kendrick, mass, DBE and statistics for assignments; EICs and time windows where EIC "
                       "points are given too; and the plots of the recalibration and polymer tools. With a sample "
                       "table, any of its "
                       "columns can colour, split and filter the plots.\n\n"
                       "The page is one HTML file that needs no server and no network. Its filters and normalisation "
                       "act on all plots at once and can be saved as an INI file for FormulaFilter. Plots can be saved "
                       "as PNG or SVG, and selected rows as a table.",
             .papers = {kUltraMassExplorerPaper, kKairosPaper, kKendrickFilterPaper, kConstellationPaper}});
  std::vector<std::string> in;
  Output out;
  std::string sample_table;
  ExplorerOptions options{.page = {.title = "Mixtura"}};
  tool.input("in", in, kTableInputFormats, "Tables of Mixtura's tools").required();
  declareSampleTable(tool, sample_table);
  tool.output("out", out, {"html"}, "The page").required();
  tool.option("group", options.design.group, "Column of the sample table whose groups are coloured and compared");
  tool.option("title", options.page.title, "Heading of the page");
  tool.option("max_points", options.page.max_points,
              "Most points in one plot. Beyond that, points under others are left out until one zooms in, and the "
              "plot says so")
      .range(100, 1'000'000)
      .advanced();
  declareTextOptions(tool, options.reading.text);

  return tool.run(argc, argv, [&](Report& report) {
    options.design.sheet = readSampleTable(sample_table, report);
    writeExplorer(in, options, *out, report);
  });
}
