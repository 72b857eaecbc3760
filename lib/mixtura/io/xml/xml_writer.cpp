#include <fmt/core.h>
#include <mixtura/base/text.h>
#include <mixtura/io/xml/xml_writer.h>

namespace mixtura {
namespace {

constexpr std::size_t kBufferBytes = std::size_t{1} << 20;

/// Most text is numbers or base64, which this passes many times faster than escapeXml copies it.
bool needsEscaping(std::string_view text) {
  unsigned char found = 0;
#pragma omp simd reduction(| : found)
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto c = static_cast<unsigned char>(text[i]);
    found |= static_cast<unsigned char>((c < ' ') | (c == '&') | (c == '<') | (c == '>') | (c == '"') | (c == '\''));
  }
  return found != 0;
}

}  // namespace

XmlWriter::XmlWriter(const OutputFile& file, std::function<void(std::string_view)> observer)
    : sink_(file), observer_(std::move(observer)), buffer_(R"(<?xml version="1.0" encoding="UTF-8"?>)") {}

XmlWriter& XmlWriter::open(std::string_view element, std::span<const XmlAttribute> attributes) {
  startContent();
  newLine();
  buffer_.append("<").append(element);
  for (const XmlAttribute& attribute : attributes) {
    buffer_.append(" ").append(attribute.name).append("=\"");
    needsEscaping(attribute.value) ? buffer_.append(escapeXml(attribute.value)) : buffer_.append(attribute.value);
    buffer_ += '"';
  }
  open_.emplace_back(element);
  last_ = Last::StartTag;
  return *this;
}

XmlWriter& XmlWriter::text(std::string_view content) {
  return needsEscaping(content) ? plainText(escapeXml(content)) : plainText(content);
}

XmlWriter& XmlWriter::plainText(std::string_view content) {
  startContent();
  buffer_ += content;
  last_ = Last::Text;
  flushIfFull();
  return *this;
}

XmlWriter& XmlWriter::close() {
  const std::string element = std::move(open_.back());
  open_.pop_back();
  if (last_ == Last::StartTag) {
    buffer_ += "/>";
  } else {
    if (last_ == Last::EndTag) newLine();
    buffer_.append("</").append(element).append(">");
  }
  last_ = Last::EndTag;
  flushIfFull();
  return *this;
}

std::size_t XmlWriter::nextTagOffset() const {
  return flushed_ + buffer_.size() + (last_ == Last::StartTag ? 1 : 0) + 1 + open_.size();  // `>`, line end and indent
}

void XmlWriter::flush() {
  if (observer_) observer_(buffer_);
  sink_.write(buffer_);
  flushed_ += buffer_.size();
  buffer_.clear();
}

void XmlWriter::finish() {
  while (!open_.empty()) close();
  buffer_ += '\n';
  flush();
  sink_.close();
}

void XmlWriter::startContent() {
  if (last_ == Last::StartTag) buffer_ += '>';
}

void XmlWriter::newLine() {
  buffer_.append("\n").append(open_.size(), '\t');
}

void XmlWriter::flushIfFull() {
  if (buffer_.size() >= kBufferBytes) flush();
}

std::string xmlNumber(double value) {
  return fmt::format("{}", value);
}

}  // namespace mixtura
