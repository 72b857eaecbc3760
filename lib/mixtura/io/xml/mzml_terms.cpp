#include <mixtura/base/error.h>
#include <mixtura/base/text.h>
#include <mixtura/io/xml/mzml_terms.h>
#include <mixtura/io/xml/spectrum_reader.h>

#include <array>
#include <charconv>
#include <cmath>

namespace mixtura {
namespace {

enum Accession {
  kScanStartTime = 1000016,
  kChargeState = 1000041,
  kPeakIntensity = 1000042,
  kCollisionEnergy = 1000045,
  kCentroidSpectrum = 1000127,
  kProfileSpectrum = 1000128,
  kNegativeScan = 1000129,
  kPositiveScan = 1000130,
  kWindowUpperLimit = 1000500,
  kWindowLowerLimit = 1000501,
  kMsLevel = 1000511,
  kFilterString = 1000512,
  kMzArray = 1000514,
  kIntensityArray = 1000515,
  kSignalToNoiseArray = 1000517,
  kInteger32 = 1000519,
  kFloat32 = 1000521,
  kInteger64 = 1000522,
  kFloat64 = 1000523,
  kMs1Spectrum = 1000579,
  kMsnSpectrum = 1000580,
  kSimSpectrum = 1000582,
  kWavelengthArray = 1000617,
  kSelectedIonMz = 1000744,
  kNonStandardArray = 1000786,
  kRadiationSpectrum = 1000804,
  kCalibrationSpectrum = 1000928,
  kFaimsVoltage = 1001581,
  kDriftTime = 1002476,
  kInverseMobility = 1002815,
  kCoordinateGrid = 1003826,
};

struct Compression {
  int accession;
  BinaryArray::Numpress numpress = BinaryArray::Numpress::None;
  bool zlib = false;
  BinaryArray::Zstd zstd = BinaryArray::Zstd::None;
};

constexpr auto kCompressions = [] {
  using enum BinaryArray::Numpress;
  using Zstd = BinaryArray::Zstd;
  return std::to_array<Compression>({{1000576},
                                     {1000574, None, true},
                                     {1003088, None, true},  // truncation only zeroes the last bits
                                     {1002312, Linear},
                                     {1002313, PositiveInteger},
                                     {1002314, ShortLoggedFloat},
                                     {1002746, Linear, true},
                                     {1002747, PositiveInteger, true},
                                     {1002748, ShortLoggedFloat, true},
                                     {1003780, None, false, Zstd::Plain},
                                     {1003781, None, false, Zstd::Shuffled},
                                     {1003782, None, false, Zstd::Dictionary},
                                     {1003783, Linear, false, Zstd::Plain},
                                     {1003784, PositiveInteger, false, Zstd::Plain},
                                     {1003785, ShortLoggedFloat, false, Zstd::Plain}});
}();

/// The vocabulary has a dozen such arrays, and older converters name their own. Waters's SONAR is stored alike.
bool namesMobility(std::string_view name) {
  const std::string lower = lowerCase(name);
  return std::ranges::any_of(std::array{"mobility", "drift time", "quadrupole position"},
                             [&lower](const char* word) { return lower.find(word) != std::string::npos; });
}

void readStartTime(const MzmlTerm& term, FileSpectrum& spectrum) {
  if (term.value.empty()) return;
  const std::optional<double> time = parseNumber(term.value);
  if (!time) fail(Fault::Corrupt, "the scan start time '{}' is no number.", term.value);
  const auto unit_is = [&term](std::string_view accession, std::string_view name) {
    return term.unit_accession == accession || lowerCase(term.unit_name).starts_with(name);
  };
  spectrum.scan.rt = *time;
  if (unit_is("UO:0000031", "min") || term.unit_accession == "MS:1000038") {
    spectrum.scan.rt *= 60;
  } else if (unit_is("UO:0000032", "hour")) {
    spectrum.scan.rt *= 3600;
  } else if (unit_is("UO:0000028", "millisecond")) {
    spectrum.scan.rt /= 1000;
  } else {
    spectrum.time_lacks_unit = !unit_is("UO:0000010", "sec");
  }
}

}  // namespace

MzmlTerm::MzmlTerm(const XmlAttributes& attributes)
    : name(attributes["name"]),
      value(trim(attributes["value"])),
      unit_accession(attributes["unitAccession"]),
      unit_name(attributes["unitName"]) {
  const std::string_view id = attributes["accession"];
  if (id.starts_with("MS:")) std::from_chars(id.data() + 3, id.data() + id.size(), accession);
}

void OpenArray::apply(const MzmlTerm& term) {
  const int id = term.accession;
  if (id == kMzArray) content = Content::Mz;
  if (id == kIntensityArray) content = Content::Intensity;
  if (id == kSignalToNoiseArray) content = Content::SignalToNoise;
  if (id == kWavelengthArray) content = Content::Wavelength;
  if (id >= kNonStandardArray && content == Content::Other && (namesMobility(term.name) || namesMobility(term.value))) {
    content = Content::Mobility;
  }
  if (id == kFloat32) array.type = BinaryArray::Type::Float32;
  if (id == kFloat64) array.type = BinaryArray::Type::Float64;
  if (id == kInteger32) array.type = BinaryArray::Type::Integer32;
  if (id == kInteger64) array.type = BinaryArray::Type::Integer64;

  // Numpress and zlib may also be two terms.
  if (const auto* known = std::ranges::find(kCompressions, id, &Compression::accession); known != kCompressions.end()) {
    array.numpress = std::max(array.numpress, known->numpress);
    array.zlib |= known->zlib;
    array.zstd = std::max(array.zstd, known->zstd);
  } else if (term.name.ends_with("compression") || id == kCoordinateGrid) {
    unknown_compression = term.name.empty() ? "coordinate grid encoding" : term.name;
  }
}

void OpenSpectrum::apply(const MzmlTerm& term) {
  const int id = term.accession;
  ScanSeries& series = spectrum.stated.series;
  if (id == kMsLevel) spectrum.ms_level = parseCount(term.value).value_or(spectrum.ms_level);
  if (id == kMs1Spectrum && spectrum.ms_level == FileSpectrum::kUnknownLevel) spectrum.ms_level = 1;
  if (id == kMsnSpectrum) is_fragment = true;
  if (id == kSimSpectrum) spectrum.stated.is_sim = true;
  if (id == kRadiationSpectrum) is_optical = true;
  if (id == kCalibrationSpectrum) spectrum.is_calibration = true;
  if (id == kCentroidSpectrum) spectrum.declared_type = SpectrumType::Centroid;
  if (id == kProfileSpectrum) spectrum.declared_type = SpectrumType::Profile;
  if (id == kPositiveScan) spectrum.polarity = Polarity::Positive;
  if (id == kNegativeScan) spectrum.polarity = Polarity::Negative;
  if (id == kFilterString) spectrum.filter = term.value;
  if (id == kScanStartTime && std::isnan(spectrum.scan.rt)) readStartTime(term, spectrum);
  if (id == kWindowLowerLimit) window_low = parseNumber(term.value);
  if (id == kWindowUpperLimit) window_high = parseNumber(term.value);
  if (id == kFaimsVoltage) series.faims_volts = parseNumber(term.value);
  if (id == kDriftTime || id == kInverseMobility) {
    const std::optional<double> mobility = parseNumber(term.value);
    spectrum.has_mobilities |= series.mobility && series.mobility != mobility;  // it combines several scans
    series.mobility = mobility;
  }
}

void OpenSpectrum::applyToPrecursor(const MzmlTerm& term) {
  Precursor& precursor = spectrum.precursors.back();
  if (term.accession == kSelectedIonMz) precursor.mz = parseNumber(term.value).value_or(0);
  if (term.accession == kPeakIntensity) precursor.intensity = parseNumber(term.value).value_or(0);
  if (term.accession == kChargeState) precursor.charge = parseCount(term.value).value_or(0);
  if (term.accession == kCollisionEnergy) precursor.collision_energy = parseNumber(term.value).value_or(0);
}

void OpenSpectrum::add(OpenArray open) {
  using enum OpenArray::Content;
  is_optical |= open.content == Wavelength;
  spectrum.has_mobilities |= open.content == Mobility;
  if (!open.isNeeded()) return;
  if (!open.unknown_compression.empty()) {
    fail(Fault::Corrupt, "the data use '{}'. Convert the file again with zlib, zstd, Numpress or no compression.",
         open.unknown_compression);
  }
  (open.content == Mz          ? spectrum.mz_array
   : open.content == Intensity ? spectrum.intensity_array
                               : spectrum.sn_array) = std::move(open.array);
}

FileSpectrum OpenSpectrum::finish() {
  spectrum.applyFilter();
  if (spectrum.has_mobilities) spectrum.stated.series.mobility.reset();
  if (is_optical) spectrum.ms_level = FileSpectrum::kNoMassSpectrum;
  if (spectrum.ms_level == FileSpectrum::kUnknownLevel) {
    // The precursor of a SIM scan is only the window that the quadrupole lets through.
    if (is_fragment || !spectrum.precursors.empty()) spectrum.ms_level = 2;
    if (spectrum.stated.is_sim) spectrum.ms_level = 1;
  }
  return std::move(spectrum);
}

}  // namespace mixtura
