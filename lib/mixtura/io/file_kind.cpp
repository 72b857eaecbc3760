#include <mixtura/base/error.h>
#include <mixtura/io/bruker_ascii_reader.h>
#include <mixtura/io/file_kind.h>

namespace mixtura {
namespace {

/// Looks past a byte order mark, white space and the zero bytes of UTF-16.
bool startsWithTag(std::string_view head) {
  using namespace std::string_view_literals;
  const std::size_t first = head.find_first_not_of("\xef\xbb\xbf\xff\xfe \t\r\n\0"sv);
  return first != std::string_view::npos && head[first] == '<';
}

struct RootFinder final : XmlHandler {
  std::string root;

  void start(std::string_view element, const XmlAttributes& /*attributes*/) override {
    if (root.empty()) root = element;
  }
};

}  // namespace

XmlReader xmlReaderOf(InputFile& file, XmlHandler& handler) {
  return {[&file](char* buffer, std::size_t size) { return file.read(buffer, size); }, file.path(), handler};
}

FileKind recogniseFile(const std::string& path) {
  InputFile file(path);
  if (!startsWithTag(file.head())) return isBrukerAscii(file.head()) ? FileKind::BrukerAscii : FileKind::Table;
  RootFinder finder;
  XmlReader reader = xmlReaderOf(file, finder);
  while (finder.root.empty() && reader.advance()) {
  }

  const std::string& root = finder.root;
  if (root == "mzML" || root == "indexedmzML") return FileKind::Mzml;
  if (root == "mzXML" || root == "msRun") return FileKind::Mzxml;
  if (root == "featureMap") return FileKind::FeatureXml;
  if (root == "consensusXML") return FileKind::ConsensusXml;
  if (root == "root") return FileKind::BrukerXml;
  fail(Fault::Incompatible,
       "{} is XML of the kind <{}>, which cannot be read. Give mzML, mzXML, featureXML, consensusXML, a Bruker "
       "DataAnalysis export or a table.",
       path, root);
}

}  // namespace mixtura
