#include <mixtura/base/error.h>
#include <mixtura/base/text.h>
#include <mixtura/chem/ion.h>
#include <mixtura/io/table_reader.h>
#include <mixtura/io/text/cell_number.h>
#include <mixtura/io/text/mztab_features.h>
#include <mixtura/model/text_column.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>
#include <utility>

namespace mixtura {
namespace {

constexpr std::array<std::string_view, 3> kIdentityColumns = {"chemical_formula", "chemical_name",
                                                              "database_identifier"};
constexpr std::string_view kAssayColumn = "abundance_assay[";

/// A feature's row repeats what it refers to. Real files grow by less than their own size.
constexpr std::size_t kMaxGrowth = 20;
constexpr std::size_t kBytesAlwaysAllowed = std::size_t{64} << 20;

std::vector<std::string_view> itemsOf(std::string_view list) {
  std::vector<std::string_view> items = split(list, '|');
  std::ranges::transform(items, items.begin(), trim);
  std::erase(items, "");
  return items;
}

class Section {
 public:
  explicit Section(const std::string& path) : path_(path) {}

  [[nodiscard]] std::size_t size() const { return lines_.size(); }
  [[nodiscard]] const std::vector<TextColumn>& columns() const { return columns_; }
  [[nodiscard]] std::size_t line(std::size_t row) const { return lines_[row]; }
  [[nodiscard]] std::size_t headerLine() const { return header_line_; }

  /// Empty for `null`, and where there is no such column.
  [[nodiscard]] std::string_view cell(std::size_t row, std::string_view name) const {
    const auto column = positions_.find(name);
    return column == positions_.end() ? "" : columns_[column->second][row];
  }

  void setHeader(const RowStream& rows, std::initializer_list<std::string_view> required) {
    if (!columns_.empty()) reject(rows.line(), "the section has a second header. Remove it.");
    header_line_ = rows.line();
    for (std::size_t column = 1, width = rows.row().width(); column < width; ++column) {
      positions_.emplace(rows.row()[column], columns_.size());
      columns_.emplace_back(std::string(rows.row()[column]));
    }
    for (const std::string_view name : required) {
      if (!positions_.contains(name))
        reject(rows.line(), fmt::format("the column {} is missing. Export the file again.", name));
    }
  }

  void addRow(const RowStream& rows) {
    const Row& row = rows.row();
    if (row.size() <= columns_.size() || row.width() > columns_.size() + 1) {
      reject(
          rows.line(),
          fmt::format("the row has {} cells, but its header has {}. If the file is truncated, copy or export it again.",
                      row.width() - 1, columns_.size()));
    }
    for (std::size_t column = 0; column < columns_.size(); ++column) {
      columns_[column].push_back(row[column + 1] == "null" ? "" : row[column + 1]);
    }
    lines_.push_back(rows.line());
  }

  [[noreturn]] void reject(std::size_t line, std::string_view cause_and_remedy) const {
    fail(Fault::Corrupt, "'{}', line {}: {}", path_, line, cause_and_remedy);
  }

 private:
  const std::string& path_;
  std::vector<TextColumn> columns_;
  std::map<std::string, std::size_t, std::less<>> positions_;
  std::vector<std::size_t> lines_;
  std::size_t header_line_ = 0;
};

struct MzTabFile {
  std::map<std::string, std::string, std::less<>> metadata;
  Section molecules;
  Section features;
  Section evidence;
  std::size_t bytes = 0;

  MzTabFile(RowStream& rows, Separator separator)
      : molecules(rows.path()), features(rows.path()), evidence(rows.path()) {
    while (rows.next(separator)) {
      const Row& row = rows.row();
      const std::string_view prefix = row[0];
      bytes += row.raw().size();
      if (prefix == "COM" || row.width() == 0) continue;
      if (prefix == "MTD") {
        metadata.emplace(row[1], row[2]);
      } else if (!metadata.empty() && !value("mzTab-version").ends_with("-M")) {
        break;
      } else {
        addTableRow(prefix, rows);
      }
    }
    if (!value("mzTab-version").ends_with("-M")) {
      fail(Fault::Incompatible,
           "'{}' is mzTab of version {}, but only mzTab-M can be read. Export it as mzTab-M 2.0 or as a table.",
           rows.path(), quoteCell(value("mzTab-version")));
    }
    if (features.size() + molecules.size() == 0)
      fail(Fault::Empty, "'{}' lists no feature (SMF) or molecule (SML).", rows.path());
  }

  void addTableRow(std::string_view prefix, const RowStream& rows) {
    if (prefix == "SMH") return molecules.setHeader(rows, {"SML_ID"});
    if (prefix == "SFH") return features.setHeader(rows, {"SMF_ID", "exp_mass_to_charge"});
    if (prefix == "SEH") return evidence.setHeader(rows, {"SME_ID"});
    if (prefix == "SML") return molecules.addRow(rows);
    if (prefix == "SMF") return features.addRow(rows);
    if (prefix == "SME") return evidence.addRow(rows);
    features.reject(rows.line(),
                    quoteCell(prefix) + " starts no line of mzTab-M. Mend the line, or start it with COM.");
  }

  [[nodiscard]] std::string_view value(std::string_view key) const {
    const auto entry = metadata.find(key);
    return entry == metadata.end() || entry->second == "null" ? std::string_view() : entry->second;
  }
};

struct Assay {
  const TextColumn* abundances;
  std::string name;
  std::set<Polarity> polarities;  ///< of its runs
};

std::vector<Assay> assaysOf(const MzTabFile& file, const Section& section) {
  std::vector<Assay> assays;
  for (const TextColumn& column : section.columns()) {
    if (!column.name().starts_with(kAssayColumn)) continue;
    const std::string key = column.name().substr(column.name().find("assay"));
    Assay& assay = assays.emplace_back(Assay{&column, file.value(key).empty() ? key : std::string(file.value(key))});
    for (const std::string_view run : itemsOf(file.value(key + "-ms_run_ref"))) {
      for (const int index : {1, 2}) {
        const std::string_view polarity = file.value(fmt::format("{}-scan_polarity[{}]", run, index));
        if (polarity.find("MS:1000129") != std::string_view::npos) assay.polarities.insert(Polarity::Negative);
        if (polarity.find("MS:1000130") != std::string_view::npos) assay.polarities.insert(Polarity::Positive);
      }
    }
  }
  if (assays.empty())
    section.reject(section.headerLine(), "there is no column abundance_assay[1]. Export the file with its assays.");
  return assays;
}

/// As the feature's ion says, or else the runs in which it was seen.
Polarity polarityOfFeature(const Section& features, std::size_t row, const std::vector<Assay>& assays) {
  const std::string_view ion = features.cell(row, "adduct_ion");
  if (ion.ends_with('+')) return Polarity::Positive;
  if (ion.ends_with('-')) return Polarity::Negative;
  std::set<Polarity> seen;
  for (const Assay& assay : assays) {
    const std::string_view abundance = (*assay.abundances)[row];
    if (!isMissingValue(abundance) && parseNumber(abundance) != 0)
      seen.insert(assay.polarities.begin(), assay.polarities.end());
  }
  return seen.size() == 1 ? *seen.begin() : Polarity::Unknown;
}

/// Finds what the features were identified as.
class Identities {
 public:
  explicit Identities(const MzTabFile& file) : file_(file) {
    for (std::size_t row = 0; row < file.evidence.size(); ++row)
      evidence_.emplace(file.evidence.cell(row, "SME_ID"), row);
    for (std::size_t row = 0; row < file.molecules.size(); ++row) {
      for (const std::string_view id : itemsOf(file.molecules.cell(row, "SMF_ID_REFS"))) molecules_[id].push_back(row);
    }
  }

  /// Adds a cell for each of kIdentityColumns. An isotopologue does not have its molecule's formula.
  void write(std::size_t feature, RowBuffer& out) {
    std::vector<std::size_t> rows = bestEvidence(feature);
    const Section& section = rows.empty() ? file_.molecules : file_.evidence;
    if (rows.empty()) rows = molecules_[file_.features.cell(feature, "SMF_ID")];
    if (!file_.features.cell(feature, "isotopomer").empty()) rows.clear();
    for (const std::string_view column : kIdentityColumns) {
      std::set<std::string_view> seen{"null"};
      std::vector<std::string> distinct;
      for (const std::size_t row : rows) {
        for (const std::string_view item : itemsOf(section.cell(row, column))) {
          if (seen.insert(item).second) distinct.emplace_back(item);
        }
      }
      out.text(join(distinct, "|"));
    }
  }

 private:
  [[nodiscard]] std::vector<std::size_t> bestEvidence(std::size_t feature) const {
    std::map<double, std::vector<std::size_t>> by_rank;
    for (const std::string_view id : itemsOf(file_.features.cell(feature, "SME_ID_REFS"))) {
      const auto row = evidence_.find(id);
      if (row == evidence_.end()) {
        file_.features.reject(
            file_.features.line(feature),
            "the evidence (SME) " + quoteCell(id) + " is missing. If the file is truncated, copy or export it again.");
      }
      by_rank[parseNumber(file_.evidence.cell(row->second, "rank")).value_or(1)].push_back(row->second);
    }
    return by_rank.empty() ? std::vector<std::size_t>() : by_rank.begin()->second;
  }

  const MzTabFile& file_;
  std::map<std::string_view, std::size_t> evidence_;                ///< by id
  std::map<std::string_view, std::vector<std::size_t>> molecules_;  ///< by the id of a feature
};

class FlatMzTab : public TextSource {
 public:
  explicit FlatMzTab(const MzTabFile& file) {
    const bool has_features = file.features.size() > 0;
    const Section& section = has_features ? file.features : file.molecules;
    const std::vector<Assay> assays = assaysOf(file, section);
    std::vector<const TextColumn*> copied;
    for (const TextColumn& column : section.columns()) {
      if (column.name().starts_with("abundance_") || column.name().find("_ID_REF") != std::string::npos) continue;
      copied.push_back(&column);
      text_.text(column.name());
    }
    if (has_features) {
      for (const std::string_view name : kIdentityColumns) text_.text(name);
      text_.text("polarity");
    }
    for (const Assay& assay : assays) text_.text("abundance:" + assay.name);
    endRow(section.headerLine());

    Identities identities(file);
    for (std::size_t row = 0; row < section.size(); ++row) {
      for (const TextColumn* column : copied) text_.text((*column)[row]);
      if (has_features) {
        identities.write(row, text_);
        text_.text(polarityName(polarityOfFeature(section, row, assays)));
      }
      for (const Assay& assay : assays) text_.text((*assay.abundances)[row]);
      endRow(section.line(row));
      if (text_.view().size() > kBytesAlwaysAllowed + kMaxGrowth * file.bytes) {
        section.reject(
            section.line(row),
            fmt::format("the features' identities are more than {} times as large as the file, which is the limit.",
                        kMaxGrowth));
      }
    }
  }

  bool appendTo(std::string& text) override {
    constexpr std::size_t kPiece = 1 << 17;
    const std::string_view piece = text_.view().substr(taken_, kPiece);
    text += piece;
    taken_ += piece.size();
    return !piece.empty();
  }

  [[nodiscard]] TextStorage storage() const override { return {}; }

  [[nodiscard]] std::size_t lineInFile(std::size_t line) const override {
    return lines_[std::clamp<std::size_t>(line, 1, lines_.size()) - 1];
  }

 private:
  void endRow(std::size_t line) {
    text_.endRow();
    lines_.push_back(line);
  }

  RowBuffer text_;
  std::size_t taken_ = 0;
  std::vector<std::size_t> lines_;
};

}  // namespace

std::optional<Separator> separatorOfMzTab(std::string_view lines) {
  for (const std::string_view line : split(lines, '\n')) {
    if (!line.starts_with("MTD") && !line.starts_with("\"MTD")) continue;
    for (const Separator separator : {Separator::Tab, Separator::Semicolon, Separator::Comma}) {
      Row row;
      row.split({line.data(), line.size() + 1}, separator);
      if (row[0] == "MTD" && row[1].starts_with("mzTab-")) return separator;
    }
  }
  return std::nullopt;
}

std::unique_ptr<TextSource> featuresOfMzTab(RowStream& rows, Separator separator) {
  return std::make_unique<FlatMzTab>(MzTabFile(rows, separator));
}

}  // namespace mixtura
