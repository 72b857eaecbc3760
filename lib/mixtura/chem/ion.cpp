#include <mixtura/base/error.h>
#include <mixtura/base/text.h>
#include <mixtura/chem/ion.h>

#include <algorithm>
#include <charconv>

namespace mixtura {
namespace {

/// Takes a multiplier from the front of `text`: 1 where there is none, 0 where it is out of range.
int takeMultiplier(std::string_view& text) {
  if (text.empty() || text[0] < '0' || text[0] > '9') return 1;
  int value = 0;
  text.remove_prefix(std::from_chars(text.data(), text.data() + text.size(), value).ptr - text.data());
  return value <= 99 ? value : 0;
}

std::optional<int> parseCharge(std::string_view text) {
  if (text.empty()) return 0;
  const int size = takeMultiplier(text);
  if (size == 0 || (!text.starts_with('+') && !text.starts_with('-'))) return std::nullopt;
  const std::string_view radical_mark = text.substr(1);
  if (!radical_mark.empty() && radical_mark != "." && radical_mark != "•") return std::nullopt;
  return text[0] == '+' ? size : -size;
}

std::optional<Ion> tryParseIon(std::string_view text) {
  const std::size_t closing = text.rfind(']');
  if (!text.starts_with('[') || closing == std::string_view::npos) return std::nullopt;
  std::string_view rest = text.substr(1, closing - 1);
  const int molecules = takeMultiplier(rest);
  if (molecules == 0 || !rest.starts_with('M')) return std::nullopt;
  const auto charge = parseCharge(text.substr(closing + 1));
  if (!charge) return std::nullopt;

  Ion ion{.name = std::string(text), .charge = *charge, .molecules = molecules};
  int protons = 0;
  for (rest.remove_prefix(1); !rest.empty();) {
    if (rest[0] != '+' && rest[0] != '-') return std::nullopt;
    const std::size_t end = std::min(rest.find_first_of("+-", 1), rest.size());
    std::string_view term = rest.substr(1, end - 1);
    const int times = takeMultiplier(term) * (rest[0] == '+' ? 1 : -1);
    const auto atoms = Formula::tryParse(term);
    if (!atoms || times == 0) return std::nullopt;
    ion.change.add(*atoms, times);
    if (term == "H" && (times > 0 ? ion.charge > 0 : ion.charge < 0)) {
      protons += times;
    } else {
      ion.shift += times * atoms->mass();
    }
    rest.remove_prefix(end);
  }
  if (ion.charge == 0 && (!ion.change.empty() || molecules > 1)) return std::nullopt;
  ion.shift += protons * kProtonMass - (ion.charge - protons) * kElectronMass;
  return ion;
}

}  // namespace

std::string_view polarityName(Polarity polarity) {
  constexpr std::string_view kNames[] = {"", "positive", "negative", "neutral"};
  return kNames[static_cast<int>(polarity)];
}

Ion Ion::parse(std::string_view text) {
  if (auto ion = tryParseIon(trim(text))) return *ion;
  fail(Fault::IllegalParameter,
       "'{}' is not an ion type. Write it as [M-H]-, [M+H]+, [M]+, [M+Na]+, [M+HCOO]- or [M-2H]2-.", text);
}

Ion Ion::standard(Polarity polarity) {
  return parse(polarity == Polarity::Positive ? "[M+H]+" : polarity == Polarity::Negative ? "[M-H]-" : "[M]");
}

Polarity Ion::polarity() const {
  return charge > 0 ? Polarity::Positive : charge < 0 ? Polarity::Negative : Polarity::Neutral;
}

}  // namespace mixtura
