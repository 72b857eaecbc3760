#include <fmt/format.h>
#include <mixtura/base/error.h>
#include <mixtura/io/checksum.h>
#include <openssl/evp.h>

#include <array>
#include <fstream>
#include <memory>
#include <vector>

namespace mixtura {

std::string sha256OfFile(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  const std::unique_ptr<EVP_MD_CTX, void (*)(EVP_MD_CTX*)> context(EVP_MD_CTX_new(), EVP_MD_CTX_free);
  bool sound = context && EVP_DigestInit_ex(context.get(), EVP_sha256(), nullptr) == 1;
  for (std::vector<char> block(1 << 18); sound && file;) {
    file.read(block.data(), std::ssize(block));
    sound = EVP_DigestUpdate(context.get(), block.data(), file.gcount()) == 1;
  }
  std::array<unsigned char, 32> digest{};
  if (!sound || !file.eof() || EVP_DigestFinal_ex(context.get(), digest.data(), nullptr) != 1) {
    fail(Fault::NotReadable, "'{}' could not be read for its checksum. Check that it is a readable file.", path);
  }
  return fmt::format("{:02x}", fmt::join(digest, ""));
}

}  // namespace mixtura
