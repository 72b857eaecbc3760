#include <mixtura/base/error.h>
#include <mixtura/io/assignment_reader.h>
#include <mixtura/io/file_kind.h>
#include <mixtura/io/input.h>
#include <mixtura/io/peak_list_reader.h>
#include <mixtura/io/studies/study_input.h>

namespace mixtura {
namespace {

bool isFeatureFile(const std::string& path, const TextOptions& options) {
  const FileKind kind = recogniseFile(path);
  return kind == FileKind::Table ? isFeatureTable(path, options) : isFeatureMap(kind);
}

}  // namespace

bool holdAssignments(const std::vector<std::string>& paths, const ImportOptions& options) {
  return paths.size() > 1 || holdsAssignments(paths.front(), options);
}

bool allHoldFormulas(const std::vector<std::string>& paths, const ImportOptions& options) {
  const bool first_does = holdsAssignments(paths.front(), options);
  for (const std::string& path : std::span(paths).subspan(1)) {
    if (holdsAssignments(path, options) == first_does) continue;
    fail(Fault::Incompatible, "'{}' has formulas and '{}' has none. Give files of one kind.",
         first_does ? paths.front() : path, first_does ? path : paths.front());
  }
  return first_does;
}

std::unique_ptr<FeatureFile> readComparableFeatures(const std::string& path, const ImportOptions& options,
                                                    Centroider centroid, Report& report) {
  std::unique_ptr<FeatureFile> file = readFeatureFile(path, options.input, centroid, report);
  if (file->table().samples.size() == 1 && !isFeatureFile(path, options.input.text)) {
    fail(Fault::Incompatible,
         "'{}' holds peaks without formulas. Run FormulaAssigner on it first, or name its formulas with "
         "-formula_column.",
         path);
  }
  return file;
}

}  // namespace mixtura
