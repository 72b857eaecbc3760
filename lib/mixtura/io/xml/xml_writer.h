#pragma once

#include <mixtura/io/output_file.h>
#include <mixtura/io/xml/xml_reader.h>

#include <functional>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace mixtura {

/// Writes an indented UTF-8 document, escaping all values. An element holds either text or other elements.
class XmlWriter {
 public:
  using Attributes = std::initializer_list<XmlAttribute>;

  /// `observer` is shown all bytes as they go to the file.
  explicit XmlWriter(const OutputFile& file, std::function<void(std::string_view)> observer = {});

  XmlWriter& open(std::string_view element, std::span<const XmlAttribute> attributes);
  XmlWriter& open(std::string_view element, Attributes attributes = {}) {
    return open(element, std::span(attributes.begin(), attributes.size()));
  }
  XmlWriter& text(std::string_view content);

  /// Text that needs no escaping, such as base64.
  XmlWriter& plainText(std::string_view content);

  /// Closes the element that was opened last.
  XmlWriter& close();

  /// An element without content.
  XmlWriter& leaf(std::string_view element, Attributes attributes) { return open(element, attributes).close(); }

  /// The byte of the file, from 0, at which the next start tag will stand.
  [[nodiscard]] std::size_t nextTagOffset() const;

  void flush();

  /// Closes all elements and the file. Must be called.
  void finish();

 private:
  enum class Last { StartTag, Text, EndTag };

  void startContent();
  void newLine();
  void flushIfFull();

  FileSink sink_;
  std::function<void(std::string_view)> observer_;
  std::size_t flushed_ = 0;
  std::string buffer_;
  std::vector<std::string> open_;
  Last last_ = Last::EndTag;
};

/// The shortest digits that read back as the same double.
std::string xmlNumber(double value);

}  // namespace mixtura
