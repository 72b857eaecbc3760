#include <mixtura/base/text.h>
#include <mixtura/io/bruker_ascii_reader.h>
#include <mixtura/io/xml/spectrum_reader.h>

#include <cmath>

namespace mixtura {
namespace {

constexpr std::size_t kBatchBytes = std::size_t{4} << 20;
constexpr std::size_t kBatchSpectra = 512;

std::optional<double> secondsPerUnit(char designator, bool in_time_part) {
  if (designator == 'D' && !in_time_part) return 86400;
  if (designator == 'H') return 3600;
  if (designator == 'M' && in_time_part) return 60;
  if (designator == 'S') return 1;
  return std::nullopt;
}

}  // namespace

void readSpectra(InputFile& file, FileKind kind, const std::function<void(std::vector<FileSpectrum>&)>& take_batch) {
  std::vector<FileSpectrum> batch;
  std::size_t bytes = 0;
  const auto add = [&](FileSpectrum&& spectrum) {
    bytes += spectrum.pair_array.base64.size() + spectrum.mz_array.base64.size() +
             spectrum.intensity_array.base64.size() + 2 * sizeof(double) * spectrum.scan.mz.size();
    batch.push_back(std::move(spectrum));
    // Two spectra at least, so that two threads have work however large they are.
    if (batch.size() < kBatchSpectra && (bytes < kBatchBytes || batch.size() < 2)) return;
    take_batch(batch);
    batch.clear();
    bytes = 0;
  };
  if (kind == FileKind::BrukerAscii) {
    readBrukerAscii(file, add);
  } else {
    std::vector<FileSpectrum> parsed;
    const std::unique_ptr<XmlHandler> handler = kind == FileKind::Mzml ? mzmlHandler(parsed) : mzxmlHandler(parsed);
    XmlReader reader = xmlReaderOf(file, *handler);
    for (bool more = true; more; parsed.clear()) {
      more = reader.advance();
      for (FileSpectrum& spectrum : parsed) add(std::move(spectrum));
    }
  }
  take_batch(batch);
}

std::optional<double> parseDuration(std::string_view text) {
  text = trim(text);
  const double sign = text.starts_with('-') ? -1 : 1;
  if (sign < 0) text.remove_prefix(1);
  if (!text.starts_with('P')) return std::nullopt;
  text.remove_prefix(1);

  std::optional<double> seconds;
  bool in_time_part = false;
  while (!text.empty()) {
    if (text.front() == 'T') {
      in_time_part = true;
      text.remove_prefix(1);
      continue;
    }
    const std::size_t end = text.find_first_of("YMDHS");
    if (end == std::string_view::npos) return std::nullopt;
    const std::optional<double> amount = parseNumber(text.substr(0, end));
    const std::optional<double> unit = secondsPerUnit(text[end], in_time_part);
    if (!amount || (!unit && *amount != 0)) return std::nullopt;
    seconds = seconds.value_or(0) + sign * *amount * unit.value_or(0);
    text.remove_prefix(end + 1);
  }
  return seconds;
}

std::optional<int> parseCount(std::string_view text) {
  const std::optional<double> number = parseNumber(trim(text));
  if (!number || *number < 0 || *number > std::numeric_limits<int>::max() || *number != std::floor(*number)) {
    return std::nullopt;
  }
  return static_cast<int>(*number);
}

}  // namespace mixtura
