#include <mixtura/base/error.h>
#include <mixtura/base/text.h>
#include <mixtura/io/xml/xml_element.h>

#include <algorithm>
#include <utility>

namespace mixtura {
namespace {

constexpr std::size_t kMaxHeldElements = 2'000'000;  // about 1 GB, or 100,000 chromatograms
constexpr std::size_t kMaxElementText = std::size_t{1} << 30;

}  // namespace

XmlElement::XmlElement(std::string_view element_name, XmlWriter::Attributes given, std::vector<XmlElement> content)
    : name(element_name), children(std::move(content)) {
  for (const XmlAttribute& attribute : given) attributes.emplace_back(attribute.name, attribute.value);
}

std::string_view XmlElement::operator[](std::string_view attribute) const {
  for (const auto& [key, value] : attributes) {
    if (key == attribute) return value;
  }
  return {};
}

void XmlElement::set(std::string_view attribute, std::string value) {
  auto found = std::ranges::find_if(attributes, [attribute](const auto& one) { return one.first == attribute; });
  if (found == attributes.end()) found = attributes.emplace(found, attribute, "");
  found->second = std::move(value);
}

void XmlElement::unset(std::string_view attribute) {
  std::erase_if(attributes, [attribute](const auto& one) { return one.first == attribute; });
}

const XmlElement* XmlElement::find(std::string_view child_name) const {
  const auto found = std::ranges::find(children, child_name, &XmlElement::name);
  return found == children.end() ? nullptr : &*found;
}

XmlElement& XmlElement::child(std::string_view child_name) {
  const auto found = std::ranges::find(children, child_name, &XmlElement::name);
  return found == children.end() ? add(child_name) : *found;
}

void XmlElement::open(XmlWriter& xml) const {
  std::vector<XmlAttribute> views;
  views.reserve(attributes.size());
  for (const auto& [key, value] : attributes) views.push_back({key, value});
  xml.open(name, views);
}

void XmlElement::write(XmlWriter& xml) const {
  open(xml);
  if (children.empty() && !text.empty()) xml.text(text);
  for (const XmlElement& element : children) element.write(xml);
  xml.close();
}

void TreeBuilder::start(std::string_view element, const XmlAttributes& attributes) {
  if (element == item_ && open_items_++ == 0) {
    held_before_item_ = held_;
    if (!std::exchange(has_items_, true) && !open_.empty()) {
      std::vector<XmlElement> parts = open_;
      for (; parts.size() > 1; parts.pop_back()) parts[parts.size() - 2].add(std::move(parts.back()));
      head = std::move(parts.front());
    }
  }
  if (element != ignored_ && ++held_ > kMaxHeldElements) {
    fail(Fault::Corrupt, "the metadata have more than the limit of {} elements. Write a table instead.",
         kMaxHeldElements);
  }
  XmlElement& opened = open_.emplace_back(element);
  opened.attributes.reserve(attributes.all.size());
  for (const XmlAttribute& attribute : attributes.all) opened.attributes.emplace_back(attribute.name, attribute.value);
}

void TreeBuilder::text(std::string_view piece) {
  if (open_.empty()) return;
  std::string& content = open_.back().text;
  if (content.size() > kMaxElementText) fail(Fault::Corrupt, "a text is longer than the limit of 1 GB.");
  if (!content.empty() || !trim(piece).empty()) content += piece;
}

void TreeBuilder::end(std::string_view element) {
  XmlElement closed = std::move(open_.back());
  open_.pop_back();
  if (element == item_ && --open_items_ == 0) {
    items.push_back(std::move(closed));
    held_ = held_before_item_;
  } else if (open_.empty()) {
    rest = std::move(closed);
  } else if (element != ignored_) {
    open_.back().add(std::move(closed));
  }
}

}  // namespace mixtura
