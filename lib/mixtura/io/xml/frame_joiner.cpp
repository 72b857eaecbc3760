#include <mixtura/base/error.h>
#include <mixtura/io/xml/frame_joiner.h>

#include <cmath>
#include <utility>

namespace mixtura {
namespace {

bool continuesFrame(const FileSpectrum& frame, const FileSpectrum& next) {
  const ScanSeries& first = frame.stated.series;
  const ScanSeries& series = next.stated.series;
  const bool same_time = frame.scan.rt == next.scan.rt || (std::isnan(frame.scan.rt) && std::isnan(next.scan.rt));
  return same_time && next.scan.index == frame.scan.index + frame.scan.spectra && series.mobility &&
         series.mobility != first.mobility && series.function == first.function && next.polarity == frame.polarity &&
         next.sample == frame.sample;
}

void addToFrame(FileSpectrum& frame, const FileSpectrum& next, const std::string& path) {
  Scan& scan = frame.scan;
  if (scan.mz.size() + next.scan.mz.size() > kMaxScanPoints) {
    fail(Fault::Corrupt, "{}, scan {}: the drift times of one frame have more than the limit of {} points.", path,
         scan.number, kMaxScanPoints);
  }
  scan.mz.insert(scan.mz.end(), next.scan.mz.begin(), next.scan.mz.end());
  scan.intensity.insert(scan.intensity.end(), next.scan.intensity.begin(), next.scan.intensity.end());
  ++scan.spectra;
  frame.has_mobilities = true;
  if (frame.stated.series.windows != next.stated.series.windows) frame.stated.series.windows.clear();
}

}  // namespace

void FrameJoiner::join(std::vector<FileSpectrum>& batch, bool is_last, const std::string& path) {
  const auto is_slice = [](const FileSpectrum& spectrum) { return spectrum.stated.series.mobility.has_value(); };
  if (!open_ && std::ranges::none_of(batch, is_slice)) return;

  std::vector<FileSpectrum> joined;
  const auto close_frame = [&] {
    if (!open_) return;
    has_frames_ |= open_->has_mobilities;
    open_->has_mobilities = has_frames_;  // a converter that drops empty spectra can leave a frame only one
    if (has_frames_) open_->stated.series.mobility.reset();
    joined.push_back(*std::exchange(open_, std::nullopt));
  };
  for (FileSpectrum& spectrum : batch) {
    if (open_ && continuesFrame(*open_, spectrum)) {
      addToFrame(*open_, spectrum, path);
      continue;
    }
    close_frame();
    if (is_slice(spectrum)) {
      open_ = std::move(spectrum);
    } else {
      joined.push_back(std::move(spectrum));
    }
  }
  if (is_last) close_frame();
  batch = std::move(joined);
}

}  // namespace mixtura
