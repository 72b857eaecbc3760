// The parts that all of Mixtura's featureXML and consensusXML files share, and that stock OpenMS tools look for.
#pragma once

#include <mixtura/chem/ion.h>
#include <mixtura/io/xml/xml_writer.h>

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace mixtura {

/// The schemas demand dates, but outputs are reproducible.
inline constexpr std::string_view kNoDate = "1970-01-01T00:00:00";

// OpenMS's names for what was done to a map.
inline constexpr std::string_view kQuantitationAction = "Quantitation";
inline constexpr std::string_view kIdentificationAction = "Identification mapping";
inline constexpr std::string_view kFilteringAction = "Data filtering";

/// OpenMS tells maps and features apart by 64-bit ids. This one differs with the content, yet is the same in every
/// rerun. The ids after it are free for the map's features.
std::uint64_t mapIdOf(std::string_view name, std::span<const double> content);

void writeUserParam(XmlWriter& xml, std::string_view type, std::string_view name, std::string_view value);

/// The meta value of a featureMap after which the feature linkers name it.
void writeSampleNames(XmlWriter& xml, std::span<const std::string> samples);

void writeProcessing(XmlWriter& xml, std::string_view action);

/// OpenMS keeps the polarity of a map as a meta value of its first feature. Nothing is written for an empty one.
void writeScanPolarity(XmlWriter& xml, std::string_view polarity);

struct FeaturePosition {
  double rt = 0;
  double mz = 0;
  double intensity = 0;
  int charge = 0;
};

/// Leaves the feature element open, for its hulls, identifications and meta values.
void beginFeature(XmlWriter& xml, std::uint64_t id, const FeaturePosition& position);

}  // namespace mixtura
