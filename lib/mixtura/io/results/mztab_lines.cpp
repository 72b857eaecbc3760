#include <fmt/core.h>
#include <mixtura/io/results/mztab_lines.h>
#include <mixtura/io/table_writer.h>

#include <cctype>
#include <cmath>
#include <filesystem>

namespace mixtura {

MzTabLines& MzTabLines::line(std::string_view prefix) {
  constexpr std::size_t kBufferBytes = std::size_t{1} << 20;
  if (!text_.empty()) text_ += '\n';
  if (text_.size() >= kBufferBytes && !prefix.empty()) {
    sink_.write(text_);
    text_.clear();
  }
  text_ += prefix;
  return *this;
}

MzTabLines& MzTabLines::text(std::string_view cell) {
  if (cell.empty()) return nulls(1);
  text_ += needsSpreadsheetGuard(cell) ? "\t'" : "\t";
  for (const char byte : cell) text_ += byte == '\t' || byte == '\n' || byte == '\r' ? ' ' : byte;
  return *this;
}

MzTabLines& MzTabLines::number(double value) {
  return std::isfinite(value) ? text(fmt::format("{}", value)) : nulls(1);
}

MzTabLines& MzTabLines::mass(double value) {
  return text(fmt::format("{:.8f}", value));
}

MzTabLines& MzTabLines::nulls(std::size_t count) {
  for (; count > 0; --count) text_ += "\tnull";
  return *this;
}

void MzTabLines::close() {
  sink_.write(text_ += '\n');
  sink_.close();
}

std::string fileUri(const std::string& path) {
  std::string uri = "file://";
  for (const unsigned char byte : std::filesystem::absolute(path).lexically_normal().string()) {
    const bool is_plain =
        byte < 0x80 && (std::isalnum(byte) != 0 || std::string_view("/-._~").find(byte) != std::string_view::npos);
    uri += is_plain ? std::string(1, static_cast<char>(byte)) : fmt::format("%{:02X}", byte);
  }
  return uri;
}

}  // namespace mixtura
