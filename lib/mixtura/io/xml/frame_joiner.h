#pragma once

#include <mixtura/io/xml/spectrum.h>

#include <optional>
#include <string>
#include <vector>

namespace mixtura {

/// Files with ion mobility hold a frame as one spectrum, or as one for each drift time. This turns the second form into
/// the first.
class FrameJoiner {
 public:
  /// The spectra must be decoded. A frame that may go on in the next batch is held back, unless this is the last.
  void join(std::vector<FileSpectrum>& batch, bool is_last, const std::string& path);

 private:
  std::optional<FileSpectrum> open_;
  bool has_frames_ = false;
};

}  // namespace mixtura
