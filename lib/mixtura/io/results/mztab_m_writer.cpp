#include <mixtura/base/text.h>
#include <mixtura/base/version.h>
#include <mixtura/io/input_file.h>
#include <mixtura/io/results/assignment_export.h>
#include <mixtura/io/results/mztab_lines.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>
#include <set>
#include <tuple>

namespace mixtura {
namespace {

// The vocabulary has no term for our score, so these name its parent and say in the value which measure is meant.
constexpr std::string_view kScoreTerm = "[MS, MS:1002888, small molecule confidence measure, Mixtura score]";
constexpr std::string_view kQValueTerm = "[MS, MS:1002888, small molecule confidence measure, q-value]";
constexpr std::string_view kIntensityTerm = "[MS, MS:1000131, number of detector counts, ]";

/// A peak with its candidates, best first.
struct EvidencedPeak {
  std::size_t assay;
  std::span<const ExportedAssignment> candidates;

  [[nodiscard]] const ExportedAssignment& best() const { return candidates.front(); }

  /// Unscored matches share the first rank.
  [[nodiscard]] std::span<const ExportedAssignment> firstRank() const {
    return std::isnan(best().score) ? candidates : candidates.first(1);
  }
};

/// One ion at one time, with its peak in each sample that has it.
struct IonFeature {
  std::vector<EvidencedPeak> peaks;

  [[nodiscard]] const EvidencedPeak& tallest() const {
    return *std::ranges::max_element(peaks, {}, [](const EvidencedPeak& peak) { return peak.best().intensity; });
  }
};

/// `[M-H]1-`. Empty where the format cannot spell the ion.
std::string adductOf(const Ion& ion) {
  const std::string_view atoms = std::string_view(ion.name).substr(1, ion.name.rfind(']') - 1);
  if (ion.charge == 0 || atoms.find_first_of("[]() ") != std::string_view::npos) return "";
  return fmt::format("[{}]{}{}", atoms, ion.divisor(), ion.charge > 0 ? '+' : '-');
}

/// The standard's way to name what was identified without a database: de novo.
std::string identifierOf(const ExportedAssignment& row) {
  return "dn:" + row.formula;
}

/// The input that is named like the sample, or else the file or folder that holds all inputs. The validator refuses the
/// `null` that the standard has for an unknown location.
std::string locationOf(const std::string& sample, const std::vector<std::string>& inputs) {
  if (const auto named = std::ranges::find(inputs, sample, fileStem); named != inputs.end()) return *named;
  std::filesystem::path common = std::filesystem::absolute(inputs.front()).lexically_normal();
  for (const std::string& input : inputs) {
    const std::filesystem::path path = std::filesystem::absolute(input).lexically_normal();
    while (std::ranges::mismatch(common, path).in1 != common.end()) common = common.parent_path();
  }
  return common;
}

template <class Rows, class Cell>
std::string listOf(const Rows& rows, Cell cell) {
  std::vector<std::string> cells;
  cells.reserve(rows.size());
  for (const auto& row : rows) cells.push_back(cell(row));
  return join(cells, " | ");
}

class MzTabMWriter {
 public:
  MzTabMWriter(const PeakTable& peaks, std::span<const ExportedAssignment> rows, const OutputFile& file)
      : samples_(peaks.samples), polarities_(samples_.size()), out_(file) {
    std::map<std::string_view, std::size_t> assays;
    for (const std::string& sample : samples_) assays.emplace(sample, assays.size());
    for (std::size_t peak = 0; peak < peaks.polarity.size(); ++peak)
      polarities_[peaks.sample[peak]] = peaks.polarity[peak];
    while (!rows.empty()) {
      const ExportedAssignment& first = rows.front();
      const auto count = std::ranges::find_if(rows,
                                              [&](const ExportedAssignment& row) {
                                                return std::tie(row.sample, row.peak_id, row.mz) !=
                                                           std::tie(first.sample, first.peak_id, first.mz) ||
                                                       std::islessgreater(row.rt, first.rt);
                                              }) -
                         rows.begin();
      add({assays.at(first.sample), rows.first(count)});
      rows = rows.subspan(count);
    }
  }

  void write(const std::vector<std::string>& input_paths) {
    writeMetadata(input_paths);
    writeMolecules();
    // Neutral masses have no m/z or charge, without which there is no feature or evidence.
    if (has_ions_) {
      writeFeatures();
      writeEvidence();
    }
    out_.close();
  }

 private:
  void add(const EvidencedPeak& peak) {
    const ExportedAssignment& best = peak.best();
    has_ions_ = has_ions_ && best.ion.charge != 0;
    polarities_[peak.assay] = best.ion.polarity();
    const std::string formulas = listOf(peak.firstRank(), [](const ExportedAssignment& row) { return row.formula; });
    const auto [entry, is_new] =
        molecule_of_.try_emplace({formulas, std::isnan(best.rt) ? -1 : best.rt}, molecules_.size());
    if (is_new) molecules_.emplace_back();
    std::vector<std::size_t>& features = molecules_[entry->second];
    auto feature = std::ranges::find_if(features, [&](std::size_t index) {
      const EvidencedPeak& latest = features_[index].peaks.back();
      return latest.assay != peak.assay && latest.best().ion.name == best.ion.name;
    });
    if (feature == features.end()) {
      feature = features.insert(feature, features_.size());
      features_.emplace_back();
    }
    features_[*feature].peaks.push_back(peak);
  }

  void writeMetadata(const std::vector<std::string>& input_paths) {
    out_.metadata("mzTab-version", "2.0.0-M");
    out_.metadata("mzTab-ID", fileStem(input_paths.front()));
    out_.metadata("description", "Molecular formulas assigned by accurate mass");
    out_.metadata("software[1]",
                  fmt::format("[MS, MS:1000799, custom unreleased software tool, Mixtura {}]", version()));
    out_.metadata("quantification_method", "[MS, MS:1002019, label-free raw feature quantitation, ]");
    std::vector<std::string> assays;
    for (std::size_t assay = 0; assay < samples_.size(); ++assay) {
      const std::string run = fmt::format("ms_run[{}]", assay + 1);
      out_.metadata(run + "-location", fileUri(locationOf(samples_[assay], input_paths)));
      // A polarity is required, so a list of neutral masses names both.
      std::vector<std::string_view> polarities;
      if (polarities_[assay] != Polarity::Negative) polarities.emplace_back("[MS, MS:1000130, positive scan, ]");
      if (polarities_[assay] != Polarity::Positive) polarities.emplace_back("[MS, MS:1000129, negative scan, ]");
      for (std::size_t i = 0; i < polarities.size(); ++i)
        out_.metadata(fmt::format("{}-scan_polarity[{}]", run, i + 1), polarities[i]);
      assays.push_back(fmt::format("assay[{}]", assay + 1));
    }
    for (std::size_t assay = 0; assay < samples_.size(); ++assay) {
      out_.metadata(assays[assay], samples_[assay]);
      out_.metadata(assays[assay] + "-ms_run_ref", fmt::format("ms_run[{}]", assay + 1));
    }
    out_.metadata("study_variable[1]", "undefined");
    out_.metadata("study_variable[1]-assay_refs", join(assays, " | "));
    out_.metadata("study_variable[1]-description", "All samples");
    out_.metadata("cv[1]-label", "MS");
    out_.metadata("cv[1]-full_name", "PSI-MS controlled vocabulary");
    out_.metadata("cv[1]-version", "4.1.28");
    out_.metadata("cv[1]-uri", "http://purl.obolibrary.org/obo/ms.obo");
    out_.metadata("database[1]", "[, , de novo, ]");
    out_.metadata("database[1]-prefix", "dn");
    out_.metadata("database[1]-version", version());
    out_.metadata("database[1]-uri", "urn:mixtura:formulas");  // required, though there is nothing to fetch
    out_.metadata("small_molecule-quantification_unit", kIntensityTerm);
    out_.metadata("small_molecule_feature-quantification_unit", kIntensityTerm);
    out_.metadata("small_molecule-identification_reliability",
                  "[MS, MS:1002896, compound identification confidence level, ]");
    out_.metadata("id_confidence_measure[1]", kScoreTerm);
    out_.metadata("id_confidence_measure[2]", kQValueTerm);
  }

  void writeAssayNames() {
    for (std::size_t assay = 1; assay <= samples_.size(); ++assay) out_.text(fmt::format("abundance_assay[{}]", assay));
  }

  void writeAbundances(std::span<const std::size_t> features) {
    std::vector<double> sums(samples_.size());
    for (const std::size_t feature : features) {
      for (const EvidencedPeak& peak : features_[feature].peaks) sums[peak.assay] += peak.best().intensity;
    }
    for (const double sum : sums) out_.number(sum > 0 ? sum : NAN);
  }

  void writeMolecules() {
    out_.line("").line(
        "SMH\tSML_ID\tSMF_ID_REFS\tdatabase_identifier\tchemical_formula\tsmiles\tinchi\tchemical_name\turi\t"
        "theoretical_neutral_mass\tadduct_ions\treliability\tbest_id_confidence_measure\tbest_id_confidence_value");
    writeAssayNames();
    out_.text("abundance_study_variable[1]").text("abundance_variation_study_variable[1]");
    if (molecules_.empty())
      out_.line("SML").text("1").nulls(9).text("4").nulls(4 + samples_.size());  // the section must have a row
    for (std::size_t index = 0; index < molecules_.size(); ++index) {
      const std::vector<std::size_t>& features = molecules_[index];
      const auto formulas = features_[features.front()].peaks.front().firstRank();
      const std::string unknown = listOf(formulas, [](const auto&) { return "null"; });  // these lists are equally long
      std::set<std::string> adducts;
      double score = NAN;
      for (const std::size_t feature : features) {
        adducts.insert(adductOf(features_[feature].peaks.front().best().ion));
        for (const EvidencedPeak& peak : features_[feature].peaks) score = std::fmax(score, peak.best().score);
      }
      adducts.erase("");
      out_.line("SML").text(std::to_string(index + 1));
      out_.text(has_ions_ ? listOf(features, [](std::size_t feature) { return std::to_string(feature + 1); }) : "");
      out_.text(listOf(formulas, identifierOf)).text(listOf(formulas, [](const auto& row) { return row.formula; }));
      out_.text(unknown).text(unknown).text(unknown).text(unknown);
      out_.text(listOf(formulas, [](const auto& row) { return fmt::format("{:.8f}", row.mass); }));
      out_.text(listOf(adducts, std::identity())).text("4");  // an unknown compound, since a formula is no structure
      out_.text(std::isnan(score) ? "" : kScoreTerm).number(score);
      writeAbundances(features);
      out_.nulls(2);
    }
  }

  void writeFeatures() {
    if (features_.empty()) return;
    out_.line("").line(
        "SFH\tSMF_ID\tSME_ID_REFS\tSME_ID_REF_ambiguity_code\tadduct_ion\tisotopomer\texp_mass_to_charge\tcharge\t"
        "retention_time_in_seconds\tretention_time_in_seconds_start\tretention_time_in_seconds_end");
    writeAssayNames();
    std::size_t evidence_id = 0;
    for (std::size_t index = 0; index < features_.size(); ++index) {
      const IonFeature& feature = features_[index];
      const std::string evidence = listOf(feature.peaks, [&](const EvidencedPeak& peak) {
        return listOf(peak.candidates, [&](const auto&) { return std::to_string(++evidence_id); });
      });
      // 1: several candidates; 2: several peaks of one molecule; 3: both.
      const bool has_rivals =
          std::ranges::any_of(feature.peaks, [](const auto& peak) { return peak.candidates.size() > 1; });
      const int ambiguity = (has_rivals ? 1 : 0) + (feature.peaks.size() > 1 ? 2 : 0);
      const ExportedAssignment& best = feature.tallest().best();
      out_.line("SMF").text(std::to_string(index + 1)).text(evidence).number(ambiguity > 0 ? ambiguity : NAN);
      out_.text(adductOf(best.ion)).nulls(1).number(best.mz).number(best.ion.divisor()).number(best.rt).nulls(2);
      writeAbundances({&index, 1});
    }
  }

  void writeEvidence() {
    if (features_.empty()) return;
    out_.line("").line(
        "SEH\tSME_ID\tevidence_input_id\tdatabase_identifier\tchemical_formula\tsmiles\tinchi\tchemical_name\turi\t"
        "derivatized_form\tadduct_ion\texp_mass_to_charge\tcharge\ttheoretical_mass_to_charge\tspectra_ref\t"
        "identification_method\tms_level\tid_confidence_measure[1]\tid_confidence_measure[2]\trank\t"
        "opt_global_peak_id\topt_global_mz_ppm_error");
    std::size_t evidence_id = 0;
    std::size_t input_id = 0;
    for (const IonFeature& feature : features_) {
      for (const EvidencedPeak& peak : feature.peaks) {
        ++input_id;
        for (std::size_t place = 0; place < peak.candidates.size(); ++place) {
          const ExportedAssignment& row = peak.candidates[place];
          out_.line("SME").text(std::to_string(++evidence_id)).text(std::to_string(input_id));
          out_.text(identifierOf(row)).text(row.formula).nulls(5);
          out_.text(adductOf(row.ion)).number(row.mz).number(row.ion.divisor()).mass(row.ion.mz(row.mass));
          // The standard allows a run alone, but its validator wants something within the run.
          out_.text(fmt::format("ms_run[{}]:mz={}", peak.assay + 1, row.mz))
              .text("[MS, MS:1001010, de novo search, ]")
              .text("[MS, MS:1000511, ms level, 1]");
          out_.number(row.score)
              .number(row.q_value)
              .text(std::to_string(place < peak.firstRank().size() ? 1 : place + 1));
          out_.text(row.peak_id).number(row.ppm);
        }
      }
    }
  }

  const std::vector<std::string>& samples_;
  std::vector<Polarity> polarities_;
  std::vector<IonFeature> features_;
  std::vector<std::vector<std::size_t>> molecules_;                    ///< each with its features
  std::map<std::pair<std::string, double>, std::size_t> molecule_of_;  ///< by formulas and time
  bool has_ions_ = true;
  MzTabLines out_;
};

}  // namespace

void writeMzTabM(const std::vector<std::string>& input_paths, const PeakTable& peaks,
                 std::span<const ExportedAssignment> assignments, const OutputFile& file) {
  MzTabMWriter(peaks, assignments, file).write(input_paths);
}

}  // namespace mixtura
