#include <mixtura/base/error.h>
#include <mixtura/base/text.h>
#include <mixtura/io/assignment_reader.h>
#include <mixtura/io/column_mapping.h>
#include <mixtura/io/file_kind.h>
#include <mixtura/io/peak_list_reader.h>
#include <mixtura/io/stated_formulas.h>

#include <algorithm>
#include <filesystem>

namespace mixtura {
namespace {

bool isOurLayout(const std::vector<std::string>& header) {
  constexpr std::string_view kColumns[] = {"sample", "peak_id",       "mz",          "intensity", "ion", "formula",
                                           "dbe",    "n_assignments", "n_occurrence"};
  return std::ranges::all_of(kColumns, [&](std::string_view name) { return std::ranges::count(header, name) > 0; });
}

std::vector<std::string> peekHeader(const std::string& path, const ImportOptions& options) {
  Report unheard;  // the reading that follows says it all again
  return TableReader(path, options.input.text, unheard, options.input.mz_column).header();
}

/// Adds the rows of one file to a table.
class RowCollector {
 public:
  RowCollector(const TableReader& reader, const std::vector<ColumnRange>& ranges, AssignmentTable& table)
      : reader_(reader), table_(table), first_sample_(table.samples.size()) {
    for (auto& [name, values] : table.numbers) numbers_.push_back({ColumnSource(reader.header(), name), &values});
    for (auto& [text, within] : table.within) {
      const ColumnRange& range = *std::ranges::find(ranges, text, &ColumnRange::toString);
      ranges_.push_back({ColumnSource(reader.header(), range.column), range, &within});
    }
    for (auto& [name, values] : table.facts) facts_.emplace_back(reader.find(name), &values);
  }

  void addRow() {
    const double intensity = reader_.number(intensity_column_);
    if (!(intensity >= 0)) reader_.reject("The intensity is missing or negative. Correct the row or remove it.");
    if (table_.size() == kNoFormula) reader_.reject("There are too many rows. Split the study.");
    addSampleAndPeak();
    table_.intensity.push_back(intensity);
    table_.ion.push_back(table_.ions.add(reader_.text(ion_column_)));
    table_.formula.push_back(formulaNumber(reader_.text(formula_column_)));
    for (const Number& number : numbers_) number.values->push_back(number.source.number(reader_));
    for (const Range& range : ranges_) range.within->push_back(range.limits.contains(range.source.number(reader_)));
    for (const auto& [column, values] : facts_) {
      AssignmentTable::stateFact(*values, table_.sample.back(), column ? reader_.text(*column) : "");
    }

    const std::string_view key = key_column_ ? reader_.text(*key_column_) : "";
    if (!key.empty() && (library_.empty() || !key.starts_with(library_))) {
      library_ = std::string(key.substr(0, key.find(':'))) + ':';
      table_.libraries.add(key.substr(0, key.find(':')));
    }
  }

 private:
  struct Number {
    ColumnSource source;
    std::vector<double>* values;
  };
  struct Range {
    ColumnSource source;
    ColumnRange limits;
    std::vector<bool>* within;
  };
  struct PeaksOfSample {
    Dictionary ids;
    std::vector<std::uint32_t> peaks;  ///< for each id
  };

  /// Most rows have the sample of the row before them, and many its peak.
  void addSampleAndPeak() {
    const std::string_view name = reader_.text(sample_column_);
    const std::string_view id = reader_.text(peak_column_);
    const bool same_sample = !peaks_.empty() && table_.samples[table_.sample.back()] == name;
    const std::uint32_t sample = same_sample ? table_.sample.back() : table_.samples.add(name);
    if (sample < first_sample_) {
      fail(Fault::Incompatible,
           "The sample '{}' is in more than one input file. Rename one of them; -sample_names does that for the "
           "tables of other software.",
           name);
    }
    table_.sample.push_back(sample);
    if (same_sample && table_.peak_ids[table_.peak.back()] == id) {
      table_.peak.push_back(table_.peak.back());
      return;
    }
    peaks_.resize(table_.samples.size() - first_sample_);
    PeaksOfSample& known = peaks_[sample - first_sample_];
    const std::uint32_t number = known.ids.add(id);
    if (number == known.peaks.size()) {
      known.peaks.push_back(static_cast<std::uint32_t>(table_.peak_ids.size()));
      table_.peak_ids.push_back(id);
    }
    table_.peak.push_back(known.peaks[number]);
  }

  /// Samples list much the same formulas in the same order, and a right guess spares the cache misses of a look-up.
  std::uint32_t formulaNumber(std::string_view text) {
    if (text.empty()) return kNoFormula;
    if (successors_.size() <= latest_formula_) successors_.resize(2 * latest_formula_ + 1, kNoFormula);
    std::uint32_t& guess = successors_[latest_formula_];
    if (guess == kNoFormula || table_.formula_names[guess] != text) guess = lookUpFormula(text);
    return latest_formula_ = guess;
  }

  std::uint32_t lookUpFormula(std::string_view text) {
    if (const auto known = table_.formula_names.find(text)) return *known;
    auto formula = Formula::tryParse(text);
    if (!formula)
      reader_.reject(quoteCell(text) + " is not a formula of known elements. Correct the row or remove it.");
    const std::uint32_t number = table_.formula_names.add(formula->toString());
    if (number == table_.formulas.size()) table_.formulas.push_back(std::move(*formula));
    return number;
  }

  const TableReader& reader_;
  AssignmentTable& table_;
  std::size_t first_sample_;
  std::size_t sample_column_ = reader_.require("sample");
  std::size_t peak_column_ = reader_.require("peak_id");
  std::size_t intensity_column_ = reader_.require("intensity");
  std::size_t ion_column_ = reader_.require("ion");
  std::size_t formula_column_ = reader_.require("formula");
  std::optional<std::size_t> key_column_ = reader_.find("formula_key");
  std::vector<Number> numbers_;
  std::vector<Range> ranges_;
  std::vector<std::pair<std::optional<std::size_t>, std::vector<std::string>*>> facts_;
  std::vector<PeaksOfSample> peaks_;       ///< of this file's samples
  std::vector<std::uint32_t> successors_;  ///< for each formula, the one that last came after it
  std::uint32_t latest_formula_ = 0;
  std::string library_;  ///< of the latest key, with its colon
};

}  // namespace

AssignmentFile::AssignmentFile(std::string path, const ImportOptions& options, SampleNamer& namer, Report& report)
    : path_(std::move(path)), text_(options.input.text) {
  if (recogniseFile(path_) != FileKind::Table) {
    fail(Fault::Incompatible, "'{}' is not a table of assignments. Give what FormulaAssigner writes to -out.", path_);
  }
  header_ = peekHeader(path_, options);
  if (isOurLayout(header_) && options.formula_column.empty()) return;
  imported_ = std::make_unique<OutputFile>(std::filesystem::temp_directory_path() / "mixtura-import.tsv");
  importAssignments(path_, options, namer, *imported_, report);
  text_ = {};
  header_ = peekHeader(imported_->path(), {});
}

TableReader AssignmentFile::open(Report& report) const {
  return {imported_ ? imported_->path() : path_, text_, report};
}

std::vector<AssignmentFile> openAssignmentFiles(const std::vector<std::string>& paths, const ImportOptions& options,
                                                Report& report) {
  SampleNamer namer(options.input.sample_names);
  std::vector<AssignmentFile> files;
  files.reserve(paths.size());
  for (const std::string& path : paths) files.emplace_back(path, options, namer, report);
  namer.finish();
  return files;
}

std::vector<std::string> commonHeader(const std::vector<AssignmentFile>& files) {
  std::vector<std::string> header;
  for (const AssignmentFile& file : files) mergeHeader(header, file.header());
  return header;
}

bool holdsAssignments(const std::string& path, const ImportOptions& options) {
  if (recogniseFile(path) != FileKind::Table) return false;
  const std::vector<std::string> header = peekHeader(path, options);
  if (isOurLayout(header) || !options.formula_column.empty()) return true;
  return (findFormulaColumn(header, "") || !findAtomColumns(header).empty()) &&
         !isFeatureTable(path, options.input.text);
}

AssignmentTable readAssignments(const std::vector<AssignmentFile>& files, const ColumnRequest& request,
                                Report& report) {
  const std::vector<std::string> header = commonHeader(files);
  const auto require = [&](const std::string& name) {
    if (ColumnSource(header, name).column) return;
    fail(Fault::Incompatible, "There is no column '{}'. The columns are: {}.", name, join(header, " "));
  };
  AssignmentTable table;
  for (const std::string& name : request.required) {
    require(name);
    table.numbers[name];
  }
  for (const std::string& name : request.optional) {
    if (ColumnSource(header, name).column) table.numbers[name];
  }
  for (const ColumnRange& range : request.ranges) {
    require(range.column);
    table.within[range.toString()];
  }
  for (const std::string& name : request.facts) table.facts[name];
  for (std::uint32_t file = 0; file < files.size(); ++file) {
    TableReader reader = files[file].open(report);
    RowCollector collector(reader, request.ranges, table);
    while (reader.next()) collector.addRow();
    table.file.resize(table.samples.size(), file);
  }
  return table;
}

void revisitRows(const std::vector<AssignmentFile>& files, const AssignmentTable& table, const Report& report,
                 const std::function<void(const TableReader&)>& begin_file,
                 const std::function<void(const TableReader&, std::size_t row)>& visit) {
  Report progress_only{.on_progress = report.on_progress};
  std::size_t row = 0;
  for (const AssignmentFile& file : files) {
    TableReader reader = file.open(progress_only);
    begin_file(reader);
    for (; reader.next(); ++row) {
      if (row < table.size()) visit(reader, row);
    }
  }
  if (row != table.size()) fail(Fault::Corrupt, "An input file changed while it was being read. Run the tool again.");
}

}  // namespace mixtura
