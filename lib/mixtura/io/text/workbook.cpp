#include <mixtura/base/error.h>
#include <mixtura/base/text.h>
#include <mixtura/io/table_writer.h>
#include <mixtura/io/text/cell_number.h>
#include <mixtura/io/text/sheet_values.h>
#include <mixtura/io/text/workbook.h>
#include <mixtura/io/text/zip_archive.h>
#include <mixtura/model/text_column.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <utility>
#include <vector>

namespace mixtura {
namespace {

// Excel's own limits; a cell has at most 32,767 characters.
constexpr std::size_t kMaxRows = 1 << 20;
constexpr std::size_t kMaxColumns = 1 << 14;
constexpr std::size_t kMaxCellBytes = 1 << 17;
constexpr std::size_t kMaxSheets = 10'000;

struct Sheet {
  std::string name;
  std::string member;
  bool is_visible = true;
};

/// The members that one part of the package refers to.
struct Relations : XmlHandler {
  std::filesystem::path folder;
  std::map<std::string, std::string, std::less<>> sheets;   ///< by the id of their relation
  std::map<std::string, std::string, std::less<>> by_type;  ///< by the last word of their type

  void start(std::string_view element, const XmlAttributes& attributes) override {
    if (element != "Relationship") return;
    const std::string member = ("/" / folder / attributes["Target"]).lexically_normal().relative_path();
    const std::string type = std::filesystem::path(attributes["Type"]).filename();
    type == "worksheet" ? sheets.emplace(attributes["Id"], member) : by_type.emplace(type, member);
    if (sheets.size() + by_type.size() > kMaxSheets)
      fail(Fault::Corrupt, "The workbook has more sheets than the limit of {}.", kMaxSheets);
  }
};

struct Contents : XmlHandler {
  Relations relations;
  std::vector<Sheet> sheets;
  bool counts_from_1904 = false;

  void start(std::string_view element, const XmlAttributes& attributes) override {
    if (element == "workbookPr") counts_from_1904 = attributes["date1904"] == "1" || attributes["date1904"] == "true";
    if (element != "sheet") return;
    for (const auto& [name, value] : attributes.all) {
      const auto member = name.ends_with(":id") ? relations.sheets.extract(std::string(value))
                                                : decltype(relations.sheets)::node_type();
      if (!member) continue;
      const std::string_view state = attributes["state"];
      sheets.push_back(
          {unescapeSheetText(std::string(attributes["name"])), member.mapped(), state.empty() || state == "visible"});
    }
  }
};

struct CellStyles : XmlHandler {
  std::map<double, NumberStyle> of_format;
  std::vector<NumberStyle> styles;  ///< by a cell's attribute `s`
  bool in_cell_formats = false;

  void start(std::string_view element, const XmlAttributes& attributes) override {
    const double id = parseNumber(attributes["numFmtId"]).value_or(0);
    if (element == "numFmt" && styles.empty()) of_format.emplace(id, styleOfFormatCode(attributes["formatCode"]));
    if (element == "cellXfs") in_cell_formats = true;
    if (element == "xf" && in_cell_formats)
      styles.push_back(of_format.contains(id) ? of_format[id] : styleOfBuiltInFormat(id));
  }

  void end(std::string_view element) override {
    if (element == "cellXfs") in_cell_formats = false;
  }

  [[nodiscard]] NumberStyle of(std::string_view reference) const {
    const double index = reference.empty() ? 0 : parseNumber(reference).value_or(-1);
    return index >= 0 && index < static_cast<double>(styles.size()) ? styles[static_cast<std::size_t>(index)]
                                                                    : NumberStyle::Number;
  }
};

/// Gathers a cell's value or the runs of a rich text, without formulas and phonetic hints.
class ValueHandler : public XmlHandler {
 public:
  void start(std::string_view element, const XmlAttributes& /*attributes*/) override {
    if (element == "rPh") in_hint_ = true;
    in_value_ = !in_hint_ && (element == "t" || element == "v");
  }

  void end(std::string_view element) override {
    if (element == "rPh") in_hint_ = false;
    in_value_ = false;
  }

  void text(std::string_view piece) override {
    if (in_value_) value_ += piece;
    if (value_.size() > kMaxCellBytes) fail(Fault::Corrupt, "A cell is longer than Excel allows.");
  }

 protected:
  std::string takeValue() { return std::exchange(value_, {}); }

 private:
  std::string value_;
  bool in_value_ = false;
  bool in_hint_ = false;
};

struct SharedStrings : ValueHandler {
  TextColumn strings;

  void end(std::string_view element) override {
    ValueHandler::end(element);
    if (element == "si") strings.push_back(unescapeSheetText(takeValue()));
  }
};

/// What the sheets share.
struct Book {
  Contents contents;
  SharedStrings shared;
  CellStyles styles;
};

/// Turns the rows of a sheet into lines.
class SheetHandler : public ValueHandler {
 public:
  SheetHandler(const ZipArchive& archive, const Book& book) : archive_(archive), book_(book) {}

  void start(std::string_view element, const XmlAttributes& attributes) override {
    ValueHandler::start(element, attributes);
    if (element == "row") startRow(attributes["r"]);
    if (element == "c") startCell(attributes);
  }

  void end(std::string_view element) override {
    ValueHandler::end(element);
    if (element == "c") endCell();
    if (element == "row") lines_.missing().endRow();
    checkInflation(archive_.path(), archive_.storedSize(), taken_ + lines_.view().size());
  }

  void moveLinesTo(std::string& text) {
    text += lines_.view();
    taken_ += lines_.view().size();
    lines_.clear();
  }

  [[nodiscard]] bool hasNumbers() const { return has_numbers_; }

 private:
  void startRow(std::string_view reference) {
    const double number = parseNumber(reference).value_or(static_cast<double>(row_ + 1));
    if (number <= static_cast<double>(row_) || number > kMaxRows) {
      fail(Fault::Corrupt, "Row {} is out of order or beyond Excel's last row.", number);
    }
    for (++row_; row_ < static_cast<std::size_t>(number); ++row_) lines_.missing().endRow();
    column_ = 0;
    written_columns_ = 0;
  }

  void startCell(const XmlAttributes& attributes) {
    const std::string_view reference = attributes["r"];
    std::size_t column = 0;
    for (const char letter : reference.substr(0, 4)) {
      if (letter >= 'A' && letter <= 'Z') column = 26 * column + (letter - 'A' + 1);
    }
    if (column == 0) column = column_ + 1;
    if (column <= column_ || column > kMaxColumns) {
      fail(Fault::Corrupt, "Cell '{}' is out of order or beyond Excel's last column.", reference);
    }
    column_ = column;
    type_ = attributes["t"];
    style_ = book_.styles.of(attributes["s"]);
    takeValue();
  }

  void endCell() {
    std::string value = takeValue();
    if (value.empty()) return;
    if (type_ == "s") value = sharedString(value);
    if (type_ == "inlineStr" || type_ == "str") value = unescapeSheetText(std::move(value));
    if (type_ == "d") value = value.substr(value.starts_with('T') ? 1 : 0, value.find("T00:00:00", 1));
    if (type_ == "b") value = value == "0" ? "FALSE" : "TRUE";
    for (++written_columns_; written_columns_ < column_; ++written_columns_) lines_.missing();
    const auto number = type_.empty() || type_ == "n" ? parseNumber(value) : std::nullopt;
    if (!number) {
      lines_.text(value);
    } else if (const auto date = formatDays(*number, style_, book_.contents.counts_from_1904)) {
      lines_.text(*date);
    } else {
      lines_.number(*number);  // Excel stores 0.1 as 0.10000000000000001
    }
    has_numbers_ = has_numbers_ || isNumber(formOf(value));
  }

  [[nodiscard]] std::string_view sharedString(std::string_view reference) const {
    const double index = parseNumber(reference).value_or(-1);
    if (index < 0 || index >= static_cast<double>(book_.shared.strings.size())) {
      fail(Fault::Corrupt, "A cell refers to text that the workbook does not hold.");
    }
    return book_.shared.strings[static_cast<std::size_t>(index)];
  }

  const ZipArchive& archive_;
  const Book& book_;
  RowBuffer lines_;
  std::uint64_t taken_ = 0;
  std::size_t row_ = 0;
  std::size_t column_ = 0;
  std::size_t written_columns_ = 0;
  std::string type_;
  NumberStyle style_ = NumberStyle::Number;
  bool has_numbers_ = false;
};

class WorksheetText : public TextSource {
 public:
  WorksheetText(InputFile& file, const std::string& wanted, Report& report)
      : archive_(file), report_(report), handler_(archive_, book_) {
    readBook();
    const Contents& contents = book_.contents;
    const Sheet sheet = wanted.empty() ? onlySheet(contents.sheets) : namedSheet(contents.sheets, wanted);
    if (contents.sheets.size() > 1) report.note("{}: read the sheet '{}'", archive_.path(), sheet.name);
    reader_ = open(sheet.member, handler_);
  }

  bool appendTo(std::string& text) override {
    if (ended_) return false;
    ended_ = !reader_->advance();
    handler_.moveLinesTo(text);
    report_.progress("Reading " + archive_.path(), ++pieces_, 0);
    return true;
  }

  [[nodiscard]] TextStorage storage() const override { return {.is_workbook = true}; }

 private:
  std::unique_ptr<XmlReader> open(const std::string& member, XmlHandler& handler) {
    return std::make_unique<XmlReader>(archive_.open(member), archive_.path() + ":" + member, handler);
  }

  void readIfPresent(const std::string& member, XmlHandler& handler) {
    if (archive_.contains(member)) open(member, handler)->readAll();
  }

  void readBook() {
    Relations package;
    readIfPresent("_rels/.rels", package);
    const std::filesystem::path part = package.by_type.try_emplace("officeDocument", "xl/workbook.xml").first->second;
    Relations& relations = book_.contents.relations;
    relations.folder = part.parent_path();
    readIfPresent(relations.folder / "_rels" / (part.filename() += ".rels"), relations);
    if (relations.sheets.empty() || part.extension() == ".bin") {
      fail(Fault::Corrupt, "'{}' is a zip archive but no xlsx workbook. Unpack it, or save it as .xlsx or text.",
           archive_.path());
    }
    open(part, book_.contents)->readAll();
    readIfPresent(relations.by_type["sharedStrings"], book_.shared);
    readIfPresent(relations.by_type["styles"], book_.styles);
  }

  static std::string namesOf(const std::vector<Sheet>& sheets) {
    std::vector<std::string> names;
    names.reserve(sheets.size());
    for (const Sheet& sheet : sheets) names.push_back("'" + sheet.name + "'");
    return join(names, ", ");
  }

  [[nodiscard]] Sheet namedSheet(const std::vector<Sheet>& sheets, const std::string& wanted) const {
    for (const Sheet& sheet : sheets) {
      if (equalIgnoringCase(sheet.name, wanted)) return sheet;
    }
    for (std::size_t i = 0; i < sheets.size(); ++i) {
      if (std::to_string(i + 1) == wanted) return sheets[i];
    }
    fail(Fault::IllegalParameter, "-sheet '{}' is not in '{}', which has {}.", wanted, archive_.path(),
         namesOf(sheets));
  }

  Sheet onlySheet(std::vector<Sheet> sheets) {
    std::erase_if(sheets, [](const Sheet& sheet) { return !sheet.is_visible; });
    if (sheets.empty()) fail(Fault::Empty, "The workbook '{}' has no visible sheet.", archive_.path());
    const Sheet first = sheets.front();
    if (sheets.size() > 1) std::erase_if(sheets, [&](const Sheet& sheet) { return !holdsNumbers(sheet); });
    if (sheets.size() > 1) {
      fail(Fault::MissingParameter, "'{}' has several sheets with numbers: {}. Choose one with -sheet.",
           archive_.path(), namesOf(sheets));
    }
    return sheets.empty() ? first : sheets.front();
  }

  bool holdsNumbers(const Sheet& sheet) {
    SheetHandler handler(archive_, book_);
    const auto reader = open(sheet.member, handler);
    while (!handler.hasNumbers() && reader->advance()) {
    }
    return handler.hasNumbers();
  }

  ZipArchive archive_;
  const Report& report_;
  Book book_;
  SheetHandler handler_;
  std::unique_ptr<XmlReader> reader_;
  std::size_t pieces_ = 0;
  bool ended_ = false;
};

}  // namespace

std::unique_ptr<TextSource> openWorksheet(InputFile& file, const std::string& sheet, Report& report) {
  return std::make_unique<WorksheetText>(file, sheet, report);
}

}  // namespace mixtura
