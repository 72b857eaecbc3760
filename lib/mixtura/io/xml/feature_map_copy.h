#pragma once

#include <mixtura/io/xml/feature_map_writer.h>
#include <mixtura/model/text_column.h>

#include <functional>
#include <span>
#include <string>
#include <string_view>

namespace mixtura {

/// The search engine of the identifications that Mixtura writes.
inline constexpr std::string_view kSearchEngine = "Mixtura";

struct FeatureMapEdit {
  std::span<const std::size_t> features;  ///< those to keep, ascending
  std::span<const TextColumn> added;      ///< meta values, which replace those of the same name

  /// Both or neither. With them, Mixtura's earlier identifications are dropped.
  std::function<void(XmlWriter&)> write_identification_run;
  std::function<void(XmlWriter&, std::size_t feature)> write_identification;

  std::string polarity;  ///< for a file that states none
};

/// Streams a featureXML or consensusXML file to `file`. Whatever the edit does not touch keeps its exact text.
/// The copy records the edit, and has its polarity on its first feature. Without identifications, it is a new map with
/// an id of its own.
void copyFeatureMap(const std::string& path, const FeatureMapEdit& edit, const OutputFile& file);

/// A UserParam whose type (int, float or string) follows from the value. An empty value writes nothing.
void writeMetaValue(XmlWriter& xml, std::string_view name, std::string_view value);

}  // namespace mixtura
