// Writes all of Mixtura's mzML: valid, indexed and with its checksum. The bytes hold no date and no path of their own.
#pragma once

#include <mixtura/io/xml/mzml_elements.h>
#include <mixtura/io/xml/mzml_mender.h>

#include <memory>
#include <span>
#include <string>
#include <vector>

namespace mixtura {

class MzmlOutput {
 public:
  /// `mzml` is the document without its lists of spectra and chromatograms. An index cannot be empty, so a file that
  /// `is_empty` of both has none.
  MzmlOutput(const OutputFile& file, XmlElement mzml, bool is_empty);
  ~MzmlOutput();

  /// `list` is a spectrumList or chromatogramList, of which only the attributes count.
  void beginList(XmlElement list, std::size_t count);

  /// A spectrum or chromatogram. Its index is set here.
  void add(XmlElement item);

  /// Must be called.
  void finish();

 private:
  class Checksum;

  std::unique_ptr<Checksum> checksum_;
  XmlWriter xml_;
  MzmlMender mender_;
  XmlElement index_{"indexList"};
};

/// Each spectrum names its sample where there are several runs.
void writeMzml(std::span<const Run> runs, const OutputFile& file);

}  // namespace mixtura
