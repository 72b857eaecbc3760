// What mzTab 1.0 and mzTab-M share: lines with a prefix, cells without quoting, and `null`.
#pragma once

#include <mixtura/io/output_file.h>

#include <cstddef>
#include <string>
#include <string_view>

namespace mixtura {

class MzTabLines {
 public:
  explicit MzTabLines(const OutputFile& file) : sink_(file) {}

  /// Starts a line with that prefix, which may be followed by further cells.
  MzTabLines& line(std::string_view prefix);
  void metadata(std::string_view key, std::string_view value) { line("MTD").text(key).text(value); }

  /// `null` where it is empty. Tabs and line breaks become spaces, and it is guarded against spreadsheets.
  MzTabLines& text(std::string_view cell);

  /// `null` where it is not finite.
  MzTabLines& number(double value);
  MzTabLines& mass(double value);
  MzTabLines& nulls(std::size_t count);

  /// Must be called, or the last lines are not written.
  void close();

 private:
  FileSink sink_;
  std::string text_;
};

std::string fileUri(const std::string& path);

}  // namespace mixtura
