#include <mixtura/base/error.h>
#include <mixtura/base/text.h>
#include <mixtura/figures/dataset.h>
#include <mixtura/io/input_file.h>
#include <mixtura/io/table_reader.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>
#include <set>
#include <utility>

namespace mixtura::figures {
namespace {

constexpr std::size_t kProgressRows = 1 << 16;

bool matches(const TableKind& kind, const std::vector<std::string>& header) {
  auto from = header.begin();
  for (const std::string& column : kind.columns) {
    const auto found = std::find(from, header.end(), column);
    if (found == header.end()) return false;
    if (kind.ordered) from = found;
  }
  return true;
}

const TableKind* recognise(const Catalogue& catalogue, const std::vector<std::string>& header) {
  const auto found = std::ranges::find_if(catalogue.tables, [&](const auto& kind) { return matches(kind, header); });
  return found == catalogue.tables.end() ? nullptr : &*found;
}

/// File names without folder and extension, numbered where they are equal.
std::vector<std::string> sourceNames(const std::vector<std::string>& paths) {
  std::vector<std::string> names;
  std::map<std::string, int> uses;
  for (const std::string& path : paths) {
    const std::string stem = fileStem(path);
    const int use = ++uses[stem];
    names.push_back(use == 1 ? stem : fmt::format("{} {}", stem, use));
  }
  return names;
}

/// Appends the files of one kind, whose columns may differ.
class TableBuilder {
 public:
  TableBuilder(std::string name, const TableKind* kind, const Catalogue& catalogue)
      : name_(std::move(name)), kind_(kind), catalogue_(catalogue) {}

  [[nodiscard]] const std::string& name() const { return name_; }

  std::size_t append(TableReader& reader, const std::string& source, const ReadOptions& options, Report& report) {
    const std::vector<Target> targets = targetsOf(reader.header(), options);
    const std::optional<std::size_t> sample_column = reader.find("sample");

    ColumnBuilder& samples = builder("sample");
    ColumnBuilder& sources = builder("source");
    std::map<std::string, std::string, std::less<>> names;
    const std::size_t first_row = size_;
    for (; reader.next(); ++size_) {
      for (const Target& target : targets) {
        target.is_number ? target.builder->addNumber(reader.number(target.column))
                         : target.builder->addText(reader.text(target.column));
      }
      std::string_view sample = sample_column ? reader.text(*sample_column) : "";
      has_samples_ = has_samples_ || !sample.empty();
      if (sample.empty()) sample = source;
      auto name = names.find(sample);
      if (name == names.end()) name = names.emplace(sample, uniqueSample(std::string(sample), source, report)).first;
      samples.addText(name->second);
      sources.addText(source);
      if (size_ % kProgressRows == 0) report.progress("Rows read", size_, 0);
    }
    for (auto& entry : builders_) entry.second.padTo(size_);
    return size_ - first_row;
  }

  Table finish() {
    Table table{name_, size_};
    for (const std::string& name : order_) {
      Column& column = table.columns.emplace_back(builders_.at(name).finish());
      if (catalogue_.field(name).sorted) column.sortLabels();
      column.is_derived = name == "source" || (name == "sample" && !has_samples_);
    }
    return table;
  }

 private:
  struct Target {
    std::size_t column;
    ColumnBuilder* builder;
    bool is_number;  ///< so that other text is an error with its line
  };

  ColumnBuilder& builder(const std::string& name) {
    const auto [entry, is_new] = builders_.try_emplace(name, name, catalogue_.field(name).text);
    if (is_new) order_.push_back(name);
    entry->second.padTo(size_);
    return entry->second;
  }

  [[nodiscard]] bool isDrawn(const std::string& column) const {
    return std::ranges::any_of(catalogue_.figures, [&](const Figure& figure) {
      return figure.table == name_ && std::ranges::count(figure.columns(), column) > 0;
    });
  }

  std::vector<Target> targetsOf(const std::vector<std::string>& header, const ReadOptions& options) {
    std::vector<Target> targets;
    std::set<std::string> taken{"source"};
    for (std::size_t column = 0; column < header.size(); ++column) {
      std::string name = header[column];
      while (!taken.insert(name).second) name.insert(0, "input_");
      if (options.wants_column && !options.wants_column(name)) continue;
      ColumnBuilder& target = builder(name);
      if (name != "sample") targets.push_back({column, &target, isDrawn(name) && !catalogue_.field(name).text});
    }
    return targets;
  }

  /// A sample that an earlier file has too is kept apart, so that the two can be compared.
  std::string uniqueSample(const std::string& sample, const std::string& source, Report& report) {
    if (kind_ == nullptr || kind_->whole || samples_.insert(sample).second) return sample;
    const std::string renamed = fmt::format("{} ({})", sample, source);
    report.warn("Two tables of {} hold the sample '{}'. The later one is shown as '{}'.", kind_->title, sample,
                renamed);
    return renamed;
  }

  std::string name_;
  const TableKind* kind_;
  const Catalogue& catalogue_;
  std::size_t size_ = 0;
  std::map<std::string, ColumnBuilder> builders_;
  std::vector<std::string> order_;
  std::set<std::string> samples_;
  bool has_samples_ = false;
};

bool hasValues(const Table& table, const std::string& name) {
  const Column* column = table.find(name);
  return column != nullptr &&
         (table.size == 0 || std::ranges::any_of(column->values, [](double value) { return !std::isnan(value); }));
}

}  // namespace

const Table* Dataset::find(std::string_view kind) const {
  const auto found = std::ranges::find(tables, kind, &Table::kind);
  return found == tables.end() ? nullptr : &*found;
}

Table* Dataset::find(std::string_view kind) {
  return const_cast<Table*>(std::as_const(*this).find(kind));
}

Dataset readDataset(const std::vector<std::string>& paths, const Catalogue& catalogue, const ReadOptions& options,
                    Report& report) {
  Dataset dataset;
  std::deque<TableBuilder> builders;
  const std::vector<std::string>& shown = options.names.empty() ? paths : options.names;
  const std::vector<std::string> sources = sourceNames(shown);
  for (std::size_t file = 0; file < paths.size(); ++file) {
    TableReader reader(paths[file], options.text, report);
    const TableKind* kind = recognise(catalogue, reader.header());
    const std::string name = kind != nullptr ? kind->name : "file " + sources[file];
    const auto found = std::ranges::find(builders, name, &TableBuilder::name);
    TableBuilder& builder = found == builders.end() ? builders.emplace_back(name, kind, catalogue) : *found;
    const std::size_t rows = builder.append(reader, sources[file], options, report);
    dataset.inputs.push_back({std::filesystem::path(shown[file]).filename(), name, rows});
    if (kind != nullptr) {
      report.note("Read {}: {}, {} rows", paths[file], kind->title, rows);
    } else {
      report.warn(
          "No figure is drawn from '{}': its columns are not those of a Mixtura table. For a peak list or "
          "feature table, run PeakListImporter first.",
          paths[file]);
    }
  }
  for (TableBuilder& builder : builders) dataset.tables.push_back(builder.finish());
  return dataset;
}

std::vector<std::string> missingColumns(const Figure& figure, const Dataset& dataset) {
  std::vector<std::string> columns = figure.columns();
  if (const Table* table = dataset.find(figure.table)) {
    std::erase_if(columns, [&](const std::string& name) { return hasValues(*table, name); });
  }
  return columns;
}

const Figure* findDrawable(std::string_view name, const Catalogue& catalogue, const Dataset& dataset) {
  const Figure& figure = nearestAlternative(name, catalogue, dataset);
  return missingColumns(figure, dataset).empty() ? &figure : nullptr;
}

std::vector<Figure> drawableFigures(const Catalogue& catalogue, const Dataset& dataset) {
  std::vector<Figure> figures;
  for (const std::string& name : catalogue.figureNames()) {
    if (const Figure* figure = findDrawable(name, catalogue, dataset)) figures.push_back(*figure);
  }
  return figures;
}

const Figure& nearestAlternative(std::string_view name, const Catalogue& catalogue, const Dataset& dataset) {
  const auto distance = [&](const Figure& figure) {
    return dataset.find(figure.table) != nullptr ? missingColumns(figure, dataset).size() : SIZE_MAX;
  };
  const Figure* nearest = nullptr;
  for (const Figure& figure : catalogue.figures) {
    if (figure.name == name && (nearest == nullptr || distance(figure) < distance(*nearest))) nearest = &figure;
  }
  if (nearest == nullptr) fail(Fault::IllegalParameter, "The catalogue has no figure '{}'.", name);
  return *nearest;
}

std::string explainMissing(const Figure& figure, const Catalogue& catalogue, const Dataset& dataset) {
  const TableKind& kind = catalogue.kind(figure.table);
  std::vector<std::string> columns;
  for (const std::string& column : missingColumns(figure, dataset)) {
    const std::string needs = catalogue.field(column).needs;
    if (column != "source") columns.push_back(needs.empty() ? column : needs);
  }
  if (dataset.find(figure.table) != nullptr) {
    return fmt::format("The table of {} has no values for: {}.", kind.title, join(columns, ", "));
  }
  return fmt::format("It needs a table of {} ({}), which has the columns {}, with values for: {}.", kind.title,
                     kind.source, join(kind.columns, ", "), join(columns, ", "));
}

}  // namespace mixtura::figures
