#include <mixtura/figures/derived.h>
#include <mixtura/figures/explorer.h>
#include <mixtura/io/unit_table.h>

namespace mixtura::figures {

void writeExplorer(const std::vector<std::string>& paths, ExplorerOptions options, const OutputFile& file,
                   Report& report) {
  const Catalogue catalogue = installedCatalogue();
  Dataset dataset = readDataset(paths, catalogue, options.reading, report);
  deriveColumns(dataset, {});
  for (const std::string& warning : dataset.warnings) report.warn("{}", warning);
  deriveClasses(dataset, report);
  addDesign(dataset, options.design, catalogue, report);
  deriveStatistics(dataset);
  deriveDifferences(dataset, {}, report);
  options.page.units = readUnitCatalogue({}, report);
  writePage(dataset, catalogue, options.page, file);
  report.note("The page shows {} of {} figures. Its Report tab says what the others need.",
              drawableFigures(catalogue, dataset).size(), catalogue.figureNames().size());
}

}  // namespace mixtura::figures
