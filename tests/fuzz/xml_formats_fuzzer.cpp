// mzML, mzXML, featureXML, consensusXML, and Bruker's XML and ASCII.
#include <mixtura/io/corrected_run.h>
#include <mixtura/io/feature_files.h>
#include <mixtura/io/run_loader.h>
#include <mixtura/io/xml/bruker_xml_reader.h>
#include <mixtura/io/xml/feature_map_reader.h>
#include <mixtura/io/xml/spectrum_reader.h>

#include <cstdint>
#include <numeric>

#include "fuzz_support.h"

namespace mixtura::fuzz {
namespace {

void copyRun(const std::string& path, FileKind kind, Report& report) {
  const Centroider keep_points = [](Scan& /*scan*/, double /*min_sn*/) {};
  const Run run = loadRuns(path, kind, {}, keep_points, report).front();
  for (const Scan& scan : run.scans) {
    check(scan.mz.size() == scan.intensity.size(), "each m/z has an intensity");
    check(scan.series < run.series.size(), "each scan has a series");
  }
  const ScanShift shift{.correction = {Drift{{1}}, 0, std::nullopt}};
  const OutputFile copy("/dev/null");
  writeCorrectedRun(path, {}, run, std::vector(run.scans.size(), shift), "mzML", copy, report);
  XmlHandler ignore_all;
  InputFile written(copy.path());
  try {
    xmlReaderOf(written, ignore_all).readAll();
  } catch (const Error& error) {
    check(std::string_view(error.what()).find("limit") != std::string_view::npos, "the copy is well-formed");
  }
}

void copyFeatures(const std::string& path, Report& report) {
  const auto file = featureFileOfMap(path, readFeatureMap(path, report));
  std::vector<std::size_t> half(file->table().size() / 2);
  std::iota(half.begin(), half.end(), 0);
  TextColumn added("series");
  while (added.size() < file->table().size()) added.push_back("1");
  file->write(half, {&added, 1}, OutputFile("/dev/null"));
}

/// Few mutations of a document reach its arrays, so text that is no XML is decoded in every way that one can be.
void decodeArray(std::string_view base64) {
  using Numpress = BinaryArray::Numpress;
  for (const bool zlib : {false, true}) {
    for (const auto method :
         {Numpress::None, Numpress::Linear, Numpress::PositiveInteger, Numpress::ShortLoggedFloat}) {
      const BinaryArray array{std::string(base64), BinaryArray::Type::Float32, method, std::endian::big, zlib};
      allowingErrors([&] { check(array.decode().size() <= kMaxScanPoints, "a scan is within its limit"); });
    }
  }
  for (const auto zstd : {BinaryArray::Zstd::Plain, BinaryArray::Zstd::Shuffled, BinaryArray::Zstd::Dictionary}) {
    const BinaryArray array{.base64 = std::string(base64), .type = BinaryArray::Type::Float32, .zstd = zstd};
    allowingErrors([&] { check(array.decode().size() <= kMaxScanPoints, "a scan is within its limit"); });
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  if (bytes.find_first_of("<,") == std::string_view::npos) {
    decodeArray(bytes);
    return 0;
  }
  const MemoryFile file(bytes);
  allowingErrors([&file] {
    Report report;
    const FileKind kind = recogniseFile(file.path());
    if (isRun(kind)) copyRun(file.path(), kind, report);
    if (isFeatureMap(kind)) copyFeatures(file.path(), report);
    if (kind == FileKind::BrukerXml) readBrukerXml(file.path(), report);
  });
  return 0;
}

}  // namespace mixtura::fuzz
