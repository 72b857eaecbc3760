// Outputs appear whole or not at all: each is written beside its target and renamed once all work has succeeded.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace mixtura {

/// A hidden file beside `target`. It is removed unless it is committed, also when a signal stops the process.
class OutputFile {
 public:
  explicit OutputFile(std::string target);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  /// Where to write. The name does not end in the target's extension.
  [[nodiscard]] const std::string& path() const { return staging_; }

  /// The name that the user gave.
  [[nodiscard]] const std::string& target() const { return target_; }

  /// Puts all files on the disk and in place, or leaves every target as it was. A stop signal waits for the renames.
  static void commit(std::span<OutputFile* const> files);

 private:
  std::string target_;
  std::string destination_;  ///< the target with symbolic links resolved
  std::string staging_;
  bool is_stream_ = false;  ///< a device or pipe, which is written to, not replaced
};

/// Writes bytes to an OutputFile. Any failure, a full disk included, is an Error (CannotWrite).
class FileSink {
 public:
  explicit FileSink(const OutputFile& file);
  FileSink(const FileSink&) = delete;
  FileSink& operator=(const FileSink&) = delete;
  ~FileSink();

  /// Unbuffered: pass large blocks.
  void write(std::string_view bytes);

  /// Some file systems report a failed write only here.
  void close();

 private:
  std::string target_;
  int descriptor_;
};

void writeFile(const OutputFile& file, std::string_view content);

/// Whether standard output goes to this file, pipe or socket. A terminal or /dev/null does not count.
bool isStandardOutput(const std::string& path);

/// Whether two names mean one regular file, now or once it is written.
bool sameFile(const std::string& a, const std::string& b);

}  // namespace mixtura
