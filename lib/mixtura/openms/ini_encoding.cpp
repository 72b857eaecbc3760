#include <mixtura/openms/ini_encoding.h>

#include <algorithm>
#include <array>
#include <boost/nowide/utf/convert.hpp>
#include <filesystem>
#include <fstream>
#include <sstream>

namespace mixtura {
namespace {

std::string bytesOf(const std::string& path) {
  std::ostringstream bytes;
  if (std::error_code missing; std::filesystem::is_regular_file(path, missing)) bytes << std::ifstream(path).rdbuf();
  return std::move(bytes).str();
}

/// Accented letters of true ISO-8859-1 are hardly ever valid UTF-8. Returns whether the declaration was wrong.
bool declareUtf8(std::string& xml) {
  constexpr std::string_view kDeclared = "ISO-8859-1";
  const std::size_t declared = xml.find(kDeclared);
  const bool is_ascii = std::ranges::all_of(xml, [](unsigned char byte) { return byte < 0x80; });
  if (declared >= xml.find('>') || is_ascii) return false;
  if (boost::nowide::utf::convert_string<char>(xml.data(), xml.data() + xml.size()) != xml) return false;
  xml.replace(declared, kDeclared.size(), "UTF-8");
  return true;
}

}  // namespace

IniFiles::IniFiles(int argc, const char** argv) : arguments_(argv, argv + argc) {
  const auto temporary = [] { return std::filesystem::temp_directory_path() / "mixtura.ini"; };
  for (int i = 1; i + 1 < argc; ++i) {
    if (std::string_view(argv[i]) == "-ini" && given_.empty()) {
      given_ = argv[i + 1];
      std::string xml = bytesOf(given_);
      if (!declareUtf8(xml)) continue;
      writeFile(corrected_.emplace(temporary()), xml);
      arguments_[i + 1] = corrected_->path().c_str();
    } else if (std::string_view(argv[i]) == "-write_ini" && !written_) {
      written_.emplace(argv[i + 1]);
      arguments_[i + 1] = draft_.emplace(temporary()).path().c_str();
    }
  }
}

void IniFiles::commit() {
  if (!written_ || !draft_) return;
  std::string xml = bytesOf(draft_->path());
  if (xml.empty()) return;  // --help came first
  declareUtf8(xml);
  writeFile(*written_, xml);
  OutputFile::commit(std::array{&*written_});
}

}  // namespace mixtura
