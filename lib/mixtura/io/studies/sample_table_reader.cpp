#include <mixtura/base/error.h>
#include <mixtura/base/text.h>
#include <mixtura/io/input_file.h>
#include <mixtura/io/studies/sample_table_reader.h>
#include <mixtura/io/table_reader.h>
#include <mixtura/io/text/cell_number.h>

#include <algorithm>
#include <cmath>

namespace mixtura {
namespace {

/// R's NA and a spreadsheet's #N/A. Other words for nothing, such as `none`, may well name a treatment.
bool isMissingInSheet(std::string_view cell) {
  return cell.empty() || cell == "NA" || cell == "NaN" || cell == "#N/A";
}

/// A column with any text keeps no numbers.
void addSheetCell(const TableReader& reader, std::size_t index, DesignColumn& column) {
  const std::string_view cell = reader.text(index);
  const bool is_missing = isMissingInSheet(cell);
  const bool is_numeric = column.numbers.size() == column.cells.size();
  column.cells.emplace_back(is_missing ? "" : cell);
  if (!is_numeric) return;
  if (is_missing) {
    column.numbers.push_back(NAN);
  } else if (isNumber(formOf(cell))) {
    column.numbers.push_back(reader.number(index));
  } else {
    column.numbers.clear();
  }
}

/// Files such as `a.csv` and `a.mzML` have one stem, so the later one keeps its whole spelling.
std::string nameAfterFile(const SampleTable& table, const std::string& file) {
  std::string path = file;
  std::ranges::replace(path, '\\', '/');
  const bool has_extension = !parseNumber(path.substr(path.rfind('.') + 1));
  const std::string stem = has_extension ? fileStem(path) : path.substr(path.rfind('/') + 1);
  const bool is_new_file = std::ranges::count(table.files, file) == 0;
  return is_new_file && std::ranges::count(table.names, stem) > 0 ? file : stem;
}

}  // namespace

SampleTable readSampleTable(const std::string& path, Report& report) {
  if (path.empty()) return {};
  TableReader reader(path, {}, report);
  if (!reader.shape().has_header) {
    fail(Fault::Incompatible, "'{}' has no header. Name its columns in the first row, such as sample, type and site.",
         path);
  }
  const auto file_column = reader.find("file");
  auto name_column = reader.find("sample");
  if (!name_column && !file_column) name_column = 0;

  SampleTable table{.path = path};
  std::vector<std::size_t> own_columns;
  for (std::size_t index = 0; index < reader.header().size(); ++index) {
    const std::string& name = reader.header()[index];
    if (index == name_column || index == file_column || name.empty()) continue;
    if (std::ranges::count(reader.header(), name) > 1) {
      fail(Fault::Corrupt, "'{}' has two columns '{}'. Rename one of them.", path, name);
    }
    own_columns.push_back(index);
    table.columns.push_back({name});
  }
  while (reader.next()) {
    std::string file(file_column ? reader.text(*file_column) : "");
    std::string name(name_column ? reader.text(*name_column) : "");
    if (name.empty()) name = nameAfterFile(table, file);
    if (name.empty()) reader.reject("The row names no sample. Fill in its name or file, or remove the row.");
    if (std::ranges::count(table.names, name) > 0) {
      reader.reject(quoteCell(name) + " has a row already. Give each sample one row and a name of its own.");
    }
    table.names.push_back(std::move(name));
    table.files.push_back(std::move(file));
    for (std::size_t i = 0; i < own_columns.size(); ++i) addSheetCell(reader, own_columns[i], table.columns[i]);
  }
  if (table.names.empty()) fail(Fault::Empty, "'{}' lists no sample. Give one row for each.", path);
  return table;
}

}  // namespace mixtura
