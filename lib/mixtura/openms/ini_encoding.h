// OpenMS 2.6 writes the bytes of UTF-8 into INI files, but declares them to be ISO-8859-1, and believes that on
// reading.
#pragma once

#include <mixtura/io/output_file.h>

#include <optional>
#include <string>
#include <vector>

namespace mixtura {

/// Puts temporary files in the place of those of -ini and -write_ini, so that the declaration can be corrected.
class IniFiles {
 public:
  IniFiles(int argc, const char** argv);

  /// The command line for TOPPBase.
  [[nodiscard]] std::vector<const char*>& arguments() { return arguments_; }

  /// The user's name for the file of -ini, or empty.
  [[nodiscard]] const std::string& given() const { return given_; }

  /// Puts the file of -write_ini in place, if there is one.
  void commit();

 private:
  std::vector<const char*> arguments_;
  std::string given_;
  std::optional<OutputFile> corrected_;
  std::optional<OutputFile> draft_;
  std::optional<OutputFile> written_;
};

}  // namespace mixtura
