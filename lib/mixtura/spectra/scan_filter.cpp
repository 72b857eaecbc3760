#include <fmt/core.h>
#include <mixtura/base/text.h>
#include <mixtura/spectra/scan_filter.h>

#include <array>

namespace mixtura {
namespace {

struct AnalyserWord {
  std::string_view word;
  Analyser analyser;
};

/// The first word of an analyser is the one that is written.
constexpr auto kFilterWords = std::to_array<AnalyserWord>({{"FTMS", Analyser::FourierTransform},
                                                           {"TOFMS", Analyser::TimeOfFlight},
                                                           {"ASTMS", Analyser::TimeOfFlight},
                                                           {"ITMS", Analyser::IonTrap},
                                                           {"SQMS", Analyser::Quadrupole},
                                                           {"TQMS", Analyser::Quadrupole}});

/// The first that a name contains counts. Only Fourier transform analysers have an inductive detector.
constexpr auto kComponentWords = std::to_array<AnalyserWord>({{"asymmetric track", Analyser::TimeOfFlight},
                                                              {"orbitrap", Analyser::FourierTransform},
                                                              {"fourier", Analyser::FourierTransform},
                                                              {"ftms", Analyser::FourierTransform},
                                                              {"icr ", Analyser::FourierTransform},
                                                              {"inductive", Analyser::FourierTransform},
                                                              {"flight", Analyser::TimeOfFlight},
                                                              {"tof", Analyser::TimeOfFlight},
                                                              {"trap", Analyser::IonTrap},
                                                              {"itms", Analyser::IonTrap},
                                                              {"quadrupole", Analyser::Quadrupole}});

std::vector<MzWindow> parseWindows(std::string_view list) {
  std::vector<MzWindow> windows;
  for (const std::string_view range : split(list, ',')) {
    const std::vector<std::string_view> limits = split(range, '-');
    if (limits.size() != 2) continue;
    const std::optional<double> low = parseNumber(trim(limits.front()));
    const std::optional<double> high = parseNumber(trim(limits.back()));
    if (low && high && *low < *high) windows.push_back({*low, *high});
  }
  return windows;
}

void takeWord(std::string_view word, ScanFilter& filter) {
  const auto number_after = [word](std::string_view key) {
    return word.starts_with(key) ? parseNumber(word.substr(key.size())) : std::nullopt;
  };
  const auto small = [](double number) { return static_cast<int>(std::clamp(number, 0.0, 1000.0)); };
  if (word == "+") filter.polarity = Polarity::Positive;
  if (word == "-") filter.polarity = Polarity::Negative;
  if (word == "ms") filter.ms_level = 1;
  if (const auto level = number_after("ms")) filter.ms_level = small(*level);
  if (const auto volts = number_after("cv=")) filter.series.faims_volts = volts;
  if (const auto volts = number_after("sid=")) filter.series.source_volts = *volts;
  if (const auto mobility = number_after("mobility=")) filter.series.mobility = mobility;
  if (const auto function = number_after("function=")) filter.series.function = small(*function);
  if (const auto* known = std::ranges::find(kFilterWords, word, &AnalyserWord::word); known != kFilterWords.end()) {
    filter.series.analyser = known->analyser;
  }
}

}  // namespace

ScanFilter parseScanFilter(std::string_view text) {
  ScanFilter filter;
  const std::size_t bracket = text.find('[');
  for (const std::string_view word : split(text.substr(0, bracket), ' ')) takeWord(word, filter);
  if (bracket != std::string_view::npos) {
    const std::string_view rest = text.substr(bracket + 1);
    filter.series.windows = parseWindows(rest.substr(0, rest.find(']')));
  }
  return filter;
}

std::string scanSeriesName(const ScanSeries& series) {
  std::vector<std::string> words;
  const auto* known = std::ranges::find(kFilterWords, series.analyser, &AnalyserWord::analyser);
  if (known != kFilterWords.end()) words.emplace_back(known->word);
  if (series.function != 0) words.push_back(fmt::format("function={}", series.function));
  if (series.source_volts != 0) words.push_back(fmt::format("sid={}", series.source_volts));
  if (series.faims_volts) words.push_back(fmt::format("cv={}", *series.faims_volts));
  if (series.mobility) words.push_back(fmt::format("mobility={}", *series.mobility));
  words.emplace_back("ms");

  std::vector<std::string> ranges;
  ranges.reserve(series.windows.size());
  for (const MzWindow& window : series.windows) ranges.push_back(fmt::format("{}-{}", window.low, window.high));
  if (!ranges.empty()) words.push_back("[" + join(ranges, ", ") + "]");
  return join(words, " ");
}

Analyser analyserOfComponent(std::string_view name) {
  const std::string lower = lowerCase(name) + ' ';
  for (const auto& [word, analyser] : kComponentWords) {
    if (lower.find(word) != std::string::npos) return analyser;
  }
  return Analyser::Unknown;
}

}  // namespace mixtura
