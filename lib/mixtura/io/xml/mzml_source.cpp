#include <mixtura/io/xml/mzml_source.h>
#include <mixtura/io/xml/mzxml_conversion.h>
#include <mixtura/io/xml/spectrum_reader.h>

#include <array>
#include <utility>

namespace mixtura {
namespace {

class BothHandlers final : public XmlHandler {
 public:
  BothHandlers(XmlHandler& first, XmlHandler& second) : handlers_{&first, &second} {}

  void start(std::string_view element, const XmlAttributes& attributes) override {
    for (XmlHandler* handler : handlers_) handler->start(element, attributes);
  }
  void text(std::string_view piece) override {
    for (XmlHandler* handler : handlers_) handler->text(piece);
  }
  void end(std::string_view element) override {
    for (XmlHandler* handler : handlers_) handler->end(element);
  }

 private:
  std::array<XmlHandler*, 2> handlers_;
};

/// The document element may be that one, or the wrapper of an indexed file.
XmlElement& unwrapped(XmlElement& root, std::string_view name) {
  return root.name == name || root.find(name) == nullptr ? root : root.child(name);
}

void passHeader(XmlElement& root, FileKind kind, const MzmlParts& parts) {
  XmlElement mzml = kind == FileKind::Mzml ? std::move(unwrapped(root, "mzML")) : mzmlOfMsRun(unwrapped(root, "msRun"));
  mzml.name = "mzML";
  XmlElement& run = mzml.child("run");
  XmlElement list = run.child("spectrumList");
  std::erase_if(run.children, [](const XmlElement& part) { return part.name.ends_with("List"); });
  parts.take_header(std::move(mzml), std::move(list));
}

/// A scan comes before those that are nested in it, as it does for the reader.
void passScans(const XmlElement& element, std::vector<FileSpectrum>::iterator& read, const std::string& path,
               const MzmlParts& parts) {
  if (element.name == "scan") {
    FileSpectrum& spectrum = *read++;
    const bool zlib = spectrum.pair_array.zlib || spectrum.mz_array.zlib;
    spectrum.decode(path);
    parts.take_spectrum(spectrumOfMzxmlScan(element, spectrum, zlib), spectrum);
  }
  for (const XmlElement& child : element.children) passScans(child, read, path, parts);
}

}  // namespace

void readAsMzml(InputFile& file, FileKind kind, const MzmlParts& parts) {
  const bool is_mzml = kind == FileKind::Mzml;
  std::vector<FileSpectrum> spectra;
  const std::unique_ptr<XmlHandler> handler = is_mzml ? mzmlHandler(spectra) : mzxmlHandler(spectra);
  TreeBuilder tree(is_mzml ? "spectrum" : "scan", "offset");
  BothHandlers both(*handler, tree);
  XmlReader reader = xmlReaderOf(file, both);
  bool has_spectra = false;
  for (bool more = true; more; spectra.clear(), tree.items.clear()) {
    more = reader.advance();
    if (tree.head && !std::exchange(has_spectra, true)) passHeader(*tree.head, kind, parts);
    auto read = spectra.begin();
    for (XmlElement& item : tree.items) {
      is_mzml ? parts.take_spectrum(std::move(item), *read++) : passScans(item, read, file.path(), parts);
    }
  }
  if (!has_spectra || !is_mzml) return;
  XmlElement& run = unwrapped(*tree.rest, "mzML").child("run");
  if (run.find("chromatogramList") != nullptr) parts.take_chromatograms(std::move(run.child("chromatogramList")));
}

}  // namespace mixtura
