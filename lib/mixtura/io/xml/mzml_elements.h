// The parts of an mzML 1.1 document. Their order, their counts and what the standard asks for by rote are left to
// MzmlOutput.
#pragma once

#include <mixtura/io/input_options.h>
#include <mixtura/io/xml/xml_element.h>
#include <mixtura/model/run.h>

#include <span>
#include <string_view>

namespace mixtura {

/// A term of the PSI-MS vocabulary or the unit ontology.
struct CvTerm {
  std::string_view accession;
  std::string_view name;
};

inline constexpr CvTerm kSecondUnit{"UO:0000010", "second"};
inline constexpr CvTerm kMzUnit{"MS:1000040", "m/z"};
inline constexpr CvTerm kCountsUnit{"MS:1000131", "number of detector counts"};

inline constexpr CvTerm kMzArrayTerm{"MS:1000514", "m/z array"};
inline constexpr CvTerm kIntensityArrayTerm{"MS:1000515", "intensity array"};
inline constexpr CvTerm kMs1SpectrumTerm{"MS:1000579", "MS1 spectrum"};
inline constexpr CvTerm kMsLevelTerm{"MS:1000511", "ms level"};
inline constexpr CvTerm kCentroidTerm{"MS:1000127", "centroid spectrum"};
inline constexpr CvTerm kProfileTerm{"MS:1000128", "profile spectrum"};
inline constexpr CvTerm kStartTimeTerm{"MS:1000016", "scan start time"};
inline constexpr CvTerm kTotalCurrentTerm{"MS:1000285", "total ion current"};
inline constexpr CvTerm kBaseMzTerm{"MS:1000504", "base peak m/z"};
inline constexpr CvTerm kBaseIntensityTerm{"MS:1000505", "base peak intensity"};
inline constexpr CvTerm kLowestMzTerm{"MS:1000528", "lowest observed m/z"};
inline constexpr CvTerm kHighestMzTerm{"MS:1000527", "highest observed m/z"};
inline constexpr CvTerm kTargetMzTerm{"MS:1000827", "isolation window target m/z"};
inline constexpr CvTerm kConversionTerm{"MS:1000544", "Conversion to mzML"};
inline constexpr CvTerm kOtherSoftwareTerm{"MS:1000799", "custom unreleased software tool"};

XmlElement cvParam(const CvTerm& term, std::string_view value = {}, const CvTerm& unit = {});
XmlElement userParam(std::string_view name, std::string_view value);
void setUnit(XmlElement& parameter, const CvTerm& unit);

/// The child of `element` that is this term, or null.
XmlElement* findTerm(XmlElement& element, const CvTerm& term);

/// A binaryDataArray of 64-bit floats.
XmlElement dataArray(std::span<const double> values, const CvTerm& content, const CvTerm& unit, bool zlib = false);

struct SpectrumFacts {
  std::string_view id;
  CvTerm kind = kMs1SpectrumTerm;
  int ms_level = 1;  ///< 0 where it is not known
  Polarity polarity = Polarity::Unknown;
  SpectrumType type = SpectrumType::Centroid;
  bool zlib = false;
};

XmlElement spectrumElement(const Scan& scan, const ScanSeries& series, const SpectrumFacts& facts);

/// Records that Mixtura did `actions`, after the steps of the dataProcessing element `earlier` if the mzML element has
/// that. Returns the id of the new dataProcessing element.
std::string addProcessing(XmlElement& mzml, std::string_view earlier, std::span<const CvTerm> actions);

/// The mzML element of a new file with such content.
XmlElement newMzml(const CvTerm& content);

}  // namespace mixtura
