#pragma once

#include <mixtura/io/input_file.h>
#include <mixtura/io/xml/xml_reader.h>

#include <string>

namespace mixtura {

/// Table stands for all the rest: text in any layout, and workbooks.
enum class FileKind { Table, Mzml, Mzxml, FeatureXml, ConsensusXml, BrukerXml, BrukerAscii };

/// Goes by content alone. XML of any other kind is an Error (Incompatible).
FileKind recogniseFile(const std::string& path);

inline bool isRun(FileKind kind) {
  return kind == FileKind::Mzml || kind == FileKind::Mzxml || kind == FileKind::BrukerAscii;
}

inline bool isFeatureMap(FileKind kind) {
  return kind == FileKind::FeatureXml || kind == FileKind::ConsensusXml;
}

/// The file and the handler must outlive the reader.
XmlReader xmlReaderOf(InputFile& file, XmlHandler& handler);

}  // namespace mixtura
