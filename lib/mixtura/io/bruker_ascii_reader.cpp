#include <mixtura/base/error.h>
#include <mixtura/base/text.h>
#include <mixtura/io/bruker_ascii_reader.h>
#include <mixtura/io/xml/spectrum_reader.h>

#include <algorithm>
#include <utility>

namespace mixtura {
namespace {

enum BrukerField { kMinutes, kSign, kSource, kLevel, kPrecursor, kType, kRange, kPointCount, kFirstPoint };

constexpr std::size_t kLongestBrukerHeader = 400;
constexpr std::size_t kLongestBrukerSpectrum = std::size_t{512} << 20;  // 16 million points with all their digits

/// The export is ASCII, so without these bytes it is the same in UTF-8 and UTF-16, with or without a byte order mark.
bool isEncodingByte(char byte) {
  return byte == '\0' || byte == '\xef' || byte == '\xbb' || byte == '\xbf' || byte == '\xfe' || byte == '\xff';
}

/// Empty unless the line starts a spectrum.
std::vector<std::string_view> brukerHeaderOf(std::string_view line) {
  std::vector<std::string_view> fields = split(line.substr(0, kLongestBrukerHeader), ',');
  std::ranges::transform(fields, fields.begin(), trim);
  const bool is_header = fields.size() > kPointCount && parseNumber(fields[kMinutes]) &&
                         (fields[kSign] == "+" || fields[kSign] == "-") &&
                         lowerCase(fields[kLevel]).starts_with("ms") &&
                         fields[kRange].find('-', 1) != std::string_view::npos && parseCount(fields[kPointCount]);
  fields.resize(is_header ? kFirstPoint : 0);
  return fields;
}

FileSpectrum parseBrukerSpectrum(std::string_view text, std::size_t index) {
  const std::vector<std::string_view> header = brukerHeaderOf(text);
  if (header.empty()) fail(Fault::Corrupt, "the line does not start with a time, a polarity and a range of m/z.");
  FileSpectrum spectrum;
  spectrum.scan = {static_cast<std::int64_t>(index) + 1, index, 60 * *parseNumber(header[kMinutes])};
  spectrum.polarity = header[kSign] == "+" ? Polarity::Positive : Polarity::Negative;
  spectrum.ms_level = parseCount(header[kLevel].substr(2)).value_or(parseNumber(header[kPrecursor]) ? 2 : 1);
  spectrum.declared_type = equalIgnoringCase(header[kType], "profile") ? SpectrumType::Profile : SpectrumType::Centroid;
  const std::size_t dash = header[kRange].find('-', 1);
  spectrum.addWindow(parseNumber(trim(header[kRange].substr(0, dash))),
                     parseNumber(trim(header[kRange].substr(dash + 1))));

  text.remove_prefix(header.back().data() + header.back().size() - text.data());
  for (const std::string_view field : split(text, ',')) {
    const std::string_view point = trim(field);
    if (point.empty()) continue;
    const std::size_t gap = std::min(point.find_first_of(" \t"), point.size());
    const std::optional<double> mz = parseNumber(point.substr(0, gap));
    const std::optional<double> intensity = parseNumber(trim(point.substr(gap)));
    if (!mz || !intensity) fail(Fault::Corrupt, "'{:.40}' is not an m/z and an intensity.", point);
    spectrum.scan.mz.push_back(*mz);
    spectrum.scan.intensity.push_back(*intensity);
  }
  if (std::ssize(spectrum.scan.mz) != parseCount(header[kPointCount])) {
    fail(Fault::Corrupt, "the spectrum has {} points but declares {}.", spectrum.scan.mz.size(), header[kPointCount]);
  }
  return spectrum;
}

/// Calls `take` with each line and its number from 1.
void forEachAsciiLine(InputFile& file, const std::function<void(std::string_view, std::size_t)>& take) {
  std::string line;
  std::size_t number = 1;
  char previous = 0;
  std::string block(InputFile::kHeadSize, '\0');
  while (const std::size_t size = file.read(block.data(), block.size())) {
    for (const char byte : std::string_view(block.data(), size)) {
      if (isEncodingByte(byte)) continue;
      if (byte != '\n' && byte != '\r') {
        line += byte;
      } else if (byte == '\r' || previous != '\r') {
        take(std::exchange(line, {}), number++);
      }
      previous = byte;
    }
    if (line.size() > kLongestBrukerSpectrum) break;
  }
  take(line, number);
}

}  // namespace

bool isBrukerAscii(std::string_view head) {
  std::string start(head.substr(0, 4 * kLongestBrukerHeader));
  std::erase_if(start, isEncodingByte);
  const std::string_view text = trim(start);
  return !brukerHeaderOf(text.substr(0, text.find_first_of("\r\n"))).empty();
}

void readBrukerAscii(InputFile& file, const std::function<void(FileSpectrum&&)>& take) {
  std::string text;
  std::size_t first_line = 1;
  std::size_t index = 0;
  const auto reject = [&](std::string_view cause) {
    fail(Fault::Corrupt, "{}, line {}: {} Export the analysis again.", file.path(), first_line, cause);
  };
  const auto finish_spectrum = [&] {
    if (trim(text).empty()) return;
    FileSpectrum spectrum;
    try {
      spectrum = parseBrukerSpectrum(text, index++);
    } catch (const Error& error) {
      reject(error.what());
    }
    take(std::move(spectrum));
  };
  // Long lines may have been wrapped anywhere, so a spectrum ends only where the next one starts.
  forEachAsciiLine(file, [&](std::string_view line, std::size_t number) {
    if (!brukerHeaderOf(line).empty()) {
      finish_spectrum();
      text.clear();
      first_line = number;
    }
    text += line;
    if (text.size() > kLongestBrukerSpectrum) {
      reject(fmt::format("the spectrum is longer than the limit of {} MB.", kLongestBrukerSpectrum >> 20));
    }
  });
  finish_spectrum();
}

}  // namespace mixtura
