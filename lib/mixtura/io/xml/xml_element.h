// XML as a tree, for the parts of a document that are edited before they are written.
#pragma once

#include <mixtura/io/xml/xml_writer.h>

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace mixtura {

/// Holds either text or other elements.
struct XmlElement {
  XmlElement(std::string_view element_name, XmlWriter::Attributes given = {}, std::vector<XmlElement> content = {});

  std::string name;
  std::vector<std::pair<std::string, std::string>> attributes;
  std::vector<XmlElement> children;
  std::string text;

  /// Empty where the attribute is missing.
  std::string_view operator[](std::string_view attribute) const;
  void set(std::string_view attribute, std::string value);
  void unset(std::string_view attribute);

  /// The first child of that name, or null.
  [[nodiscard]] const XmlElement* find(std::string_view child_name) const;

  /// The first child of that name, which is added if there is none.
  XmlElement& child(std::string_view child_name);

  XmlElement& add(XmlElement element) { return children.emplace_back(std::move(element)); }

  /// Writes the start tag alone.
  void open(XmlWriter& xml) const;
  void write(XmlWriter& xml) const;
};

/// Builds the tree of a document, but hands out its items, such as spectra, so that they are never all in memory.
class TreeBuilder final : public XmlHandler {
 public:
  /// Elements called `ignored` are left out.
  TreeBuilder(std::string_view item, std::string_view ignored) : item_(item), ignored_(ignored) {}

  std::optional<XmlElement> head;  ///< the document as it was when the first item began
  std::vector<XmlElement> items;   ///< complete ones, for the caller to take
  std::optional<XmlElement> rest;  ///< the document without its items, once it has ended

  void start(std::string_view element, const XmlAttributes& attributes) override;
  void text(std::string_view piece) override;
  void end(std::string_view element) override;

 private:
  std::string_view item_;
  std::string_view ignored_;
  std::vector<XmlElement> open_;
  std::size_t open_items_ = 0;
  std::size_t held_ = 0;  ///< elements
  std::size_t held_before_item_ = 0;
  bool has_items_ = false;
};

}  // namespace mixtura
