#pragma once

#include <mixtura/base/report.h>
#include <mixtura/io/input_options.h>

#include <memory>
#include <string>

namespace mixtura {

/// How a text was stored, so that it can be written back alike.
struct TextStorage {
  bool is_workbook = false;
  bool has_crlf = false;
  bool is_unmarked_utf8 = true;  ///< false after a byte order mark or any other encoding
};

/// The text of a file as UTF-8 whose lines end in \n, piece by piece.
class TextSource {
 public:
  virtual ~TextSource() = default;

  /// Appends the next piece, which may be empty. False once there is no more.
  virtual bool appendTo(std::string& text) = 0;

  /// As far as the text has been read.
  [[nodiscard]] virtual TextStorage storage() const = 0;

  /// The line of the file from which that line of the text came.
  [[nodiscard]] virtual std::size_t lineInFile(std::size_t line) const { return line; }
};

/// Opens text in any encoding, gzipped or not, or a sheet of an xlsx workbook as tab-separated text.
std::unique_ptr<TextSource> openText(const std::string& path, const TextOptions& options, Report& report);

}  // namespace mixtura
