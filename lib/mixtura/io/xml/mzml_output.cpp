#include <fmt/format.h>
#include <mixtura/io/xml/mzml_output.h>
#include <mixtura/io/xml/spectrum.h>
#include <mixtura/model/peak_table.h>
#include <mixtura/spectra/scan_filter.h>
#include <mixtura/spectra/scan_outline.h>
#include <openssl/evp.h>
#include <openssl/sha.h>

#include <array>
#include <stdexcept>

namespace mixtura {
namespace {

/// Some readers look for `<spectrumList count=` and `<spectrum index=` as text.
void setFirst(XmlElement& element, std::string_view attribute, std::size_t number) {
  element.unset(attribute);
  element.attributes.emplace(element.attributes.begin(), attribute, std::to_string(number));
}

}  // namespace

class MzmlOutput::Checksum {
 public:
  Checksum() { require(context_ && EVP_DigestInit_ex(context_.get(), EVP_sha1(), nullptr) == 1); }

  void add(std::string_view bytes) { require(EVP_DigestUpdate(context_.get(), bytes.data(), bytes.size()) == 1); }

  /// Of the bytes so far. It then starts anew.
  std::string take() {
    std::array<unsigned char, SHA_DIGEST_LENGTH> digest{};
    require(EVP_DigestFinal_ex(context_.get(), digest.data(), nullptr) == 1);
    *this = Checksum();
    return fmt::format("{:02x}", fmt::join(digest, ""));
  }

 private:
  static void require(bool succeeded) {
    if (!succeeded) throw std::runtime_error("OpenSSL cannot compute SHA-1");
  }

  std::unique_ptr<EVP_MD_CTX, void (*)(EVP_MD_CTX*)> context_{EVP_MD_CTX_new(), EVP_MD_CTX_free};
};

MzmlOutput::MzmlOutput(const OutputFile& file, XmlElement mzml, bool is_empty)
    : checksum_(std::make_unique<Checksum>()),
      xml_(file, [this](std::string_view bytes) { checksum_->add(bytes); }),
      mender_(mzml) {
  if (!is_empty) xml_.open("indexedmzML", {{"xmlns", mzml["xmlns"]}});
  mzml.open(xml_);
  for (const XmlElement& part : mzml.children) {
    if (part.name != "run") part.write(xml_);
  }
  const XmlElement& run = mzml.child("run");
  run.open(xml_);
  for (const XmlElement& parameter : run.children) parameter.write(xml_);
}

MzmlOutput::~MzmlOutput() = default;

void MzmlOutput::beginList(XmlElement list, std::size_t count) {
  if (count == 0) return;
  if (!index_.children.empty()) xml_.close();
  list.children.clear();
  mender_.mend(list);
  setFirst(list, "count", count);
  list.open(xml_);
  index_.add({"index", {{"name", list.name == "spectrumList" ? "spectrum" : "chromatogram"}}});
}

void MzmlOutput::add(XmlElement item) {
  XmlElement& index = index_.children.back();
  setFirst(item, "index", index.children.size());
  mender_.mend(item);
  index.add({"offset", {{"idRef", item["id"]}}}).text = std::to_string(xml_.nextTagOffset());
  item.write(xml_);
}

void MzmlOutput::finish() {
  if (!index_.children.empty()) {
    xml_.close().close().close();  // the list, run and mzML
    const std::size_t index_offset = xml_.nextTagOffset();
    index_.set("count", std::to_string(index_.children.size()));
    index_.write(xml_);
    xml_.open("indexListOffset").text(std::to_string(index_offset)).close();
    xml_.open("fileChecksum").text("").flush();  // the checksum covers its own start tag
    xml_.text(checksum_->take());
  }
  xml_.finish();
}

void writeMzml(std::span<const Run> runs, const OutputFile& file) {
  std::size_t count = 0;
  for (const Run& run : runs) count += run.scans.size();
  MzmlOutput output(file, newMzml(kMs1SpectrumTerm), count == 0);
  output.beginList({"spectrumList"}, count);
  std::size_t index = 0;
  for (const Run& run : runs) {
    const std::string prefix = runs.size() > 1 ? fmt::format("sample={} ", &run - runs.data() + 1) : "";
    for (const Scan& scan : run.scans) {
      const std::string id =
          prefix + (scan.number == kNoScan ? fmt::format("index={}", index) : fmt::format("scan={}", scan.number));
      const ScanSeries series = run.series.empty() ? ScanSeries() : run.series[scan.series];
      XmlElement spectrum = spectrumElement(scan, series, {.id = id, .polarity = run.polarity});
      spectrum.add(cvParam(kTotalCurrentTerm, xmlNumber(outlineOf(scan).total_intensity)));
      if (runs.size() > 1) spectrum.add(userParam(kSampleParameter, run.sample));
      if (run.series.size() > 1) spectrum.add(userParam(kSeriesColumn, scanSeriesName(series)));
      output.add(std::move(spectrum));
      ++index;
    }
  }
  output.finish();
}

}  // namespace mixtura
