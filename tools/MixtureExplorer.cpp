#include <mixtura/figures/derived.h>
#include <mixtura/figures/page.h>
#include <mixtura/flags/input_flags.h>
#include <mixtura/io/unit_table.h>
#include <mixtura/openms/tool.h>

using namespace mixtura;
using namespace mixtura::figures;

int main(int argc, const char** argv) {
  Tool tool({.name = "MixtureExplorer",
             .category = "Figures",
             .summary = "Writes an interactive page of plots, filters and tables that opens in any browser.",
             .manual = "Give it any tables that Mixtura's tools have written, in any order. Each is recognised by its "
                       "columns, and the page shows the figures that they allow: spectra, quality, frequencies, van "
                       "Krevelen, Kendrick, mass, DBE and statistics for assignments; EICs and time windows where EIC "
                       "points are given too; and the plots of the recalibration and polymer tools.\n\n"
                       "The page is one HTML file that needs no server and no network. Its filters and normalisation "
                       "act on all plots at once and can be saved as an INI file for FormulaFilter. Plots can be saved "
                       "as PNG or SVG, and selected rows as a table.",
             .papers = {kUltraMassExplorerPaper, kKairosPaper, kKendrickFilterPaper, kConstellationPaper}});
  std::vector<std::string> in;
  Output out;
  ReadOptions reading;
  PageOptions page{.title = "Mixtura"};
  tool.input("in", in, kTableInputFormats, "Tables of Mixtura's tools").required();
  tool.output("out", out, {"html"}, "The page").required();
  tool.option("title", page.title, "Heading of the page");
  tool.option("max_points", page.max_points,
              "Most points in one plot. Beyond that, points under others are left out until one zooms in, and the "
              "plot says so")
      .range(100, 1'000'000)
      .advanced();
  declareTextOptions(tool, reading.text);

  return tool.run(argc, argv, [&](Report& report) {
    const Catalogue catalogue = installedCatalogue();
    Dataset dataset = readDataset(in, catalogue, reading, report);
    deriveColumns(dataset, {});
    for (const std::string& warning : dataset.warnings) report.warn("{}", warning);
    deriveStatistics(dataset);
    page.units = readUnitCatalogue({}, report);
    writePage(dataset, catalogue, page, *out);
    report.note("The page shows {} of {} figures. Its Report tab says what the others need.",
                drawableFigures(catalogue, dataset).size(), catalogue.figureNames().size());
  });
}
