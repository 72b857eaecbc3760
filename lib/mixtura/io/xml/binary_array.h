// The base64 arrays of mzML and mzXML.
#pragma once

#include <bit>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace mixtura {

inline constexpr std::size_t kMaxScanPoints = std::size_t{1} << 25;

/// An array as the file holds it.
struct BinaryArray {
  enum class Type { Unknown, Float32, Float64, Integer32, Integer64 };
  enum class Numpress { None, Linear, PositiveInteger, ShortLoggedFloat };

  /// Shuffled: the first bytes of all values, then the second, and so on. Dictionary: the distinct values and then an
  /// index for each point, both shuffled.
  enum class Zstd { None, Plain, Shuffled, Dictionary };

  std::string base64;
  Type type = Type::Unknown;
  Numpress numpress = Numpress::None;
  std::endian byte_order = std::endian::little;
  bool zlib = false;
  Zstd zstd = Zstd::None;

  /// More text than kMaxScanPoints pairs could need is an Error (Corrupt).
  void append(std::string_view text);

  /// For arrays that hold m/z values, which never compress well: a high ratio is refused.
  [[nodiscard]] std::vector<double> decode(std::size_t values_per_point = 1) const;

  /// For an array that goes with `points` m/z values. It may compress well, but not hold another number of values.
  [[nodiscard]] std::vector<double> decodeBeside(std::size_t points) const;
};

/// The base64 text of 64-bit floats.
std::string encodeBase64(std::span<const double> values, std::endian byte_order, bool zlib = false);

}  // namespace mixtura
