#include <mixtura/base/text.h>
#include <mixtura/base/version.h>
#include <mixtura/io/file_kind.h>
#include <mixtura/io/results/assignment_export.h>
#include <mixtura/io/xml/feature_map_copy.h>
#include <mixtura/io/xml/feature_map_reader.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <unordered_map>

namespace mixtura {
namespace {

using Candidates = std::vector<const ExportedAssignment*>;

constexpr std::string_view kRunId = "MIXTURA_RUN";

std::string numberOrEmpty(double value) {
  return std::isfinite(value) ? xmlNumber(value) : "";
}

std::string timeOrZero(double rt) {
  return xmlNumber(std::isfinite(rt) ? rt : 0);
}

/// As OpenMS writes it: `positive;negative` for a map with both.
std::string polarityOf(std::span<const ExportedAssignment> assignments) {
  std::vector<std::string> names;
  if (std::ranges::any_of(assignments, [](const auto& one) { return one.ion.charge > 0; }))
    names.emplace_back("positive");
  if (std::ranges::any_of(assignments, [](const auto& one) { return one.ion.charge < 0; }))
    names.emplace_back("negative");
  return join(names, ";");
}

std::vector<TextColumn> metaValuesOf(const std::vector<Candidates>& features) {
  std::vector<TextColumn> columns;
  const auto add = [&](const char* name, auto cell_of) {
    TextColumn& column = columns.emplace_back(name);
    for (const Candidates& candidates : features) column.push_back(candidates.empty() ? "" : cell_of(candidates));
  };
  add("formula", [](const Candidates& all) { return all.front()->formula; });
  add("ion", [](const Candidates& all) { return all.front()->ion.name; });
  add("ppm", [](const Candidates& all) { return numberOrEmpty(all.front()->ppm); });
  add("score", [](const Candidates& all) { return numberOrEmpty(all.front()->score); });
  add("q_value", [](const Candidates& all) { return numberOrEmpty(all.front()->q_value); });
  add("n_assignments", [](const Candidates& all) { return std::to_string(all.size()); });
  return columns;
}

/// OpenMS has identifications for peptides only. As in its AccurateMassSearch, a compound is a hit without a sequence.
class Identifications {
 public:
  explicit Identifications(std::span<const ExportedAssignment> assignments)
      : scored_(std::ranges::none_of(assignments, [](const auto& one) { return std::isnan(one.score); })) {
    for (const ExportedAssignment& assignment : assignments) {
      const auto [entry, is_new] = id_of_formula_.try_emplace(assignment.formula);
      if (is_new) entry->second = fmt::format("MIXTURA_FORMULA_{}", id_of_formula_.size());
    }
  }

  void writeRun(XmlWriter& xml) const {
    xml.open(
        "IdentificationRun",
        {{"id", kRunId}, {"date", kNoDate}, {"search_engine", kSearchEngine}, {"search_engine_version", version()}});
    xml.open("ProteinIdentification", {{"score_type", ""}, {"higher_score_better", "true"}});
    for (const auto& [formula, id] : id_of_formula_) {
      xml.leaf("ProteinHit", {{"id", id}, {"accession", formula}, {"score", "0"}});
    }
    xml.close().close();
  }

  void write(XmlWriter& xml, const Candidates& candidates) const {
    if (candidates.empty()) return;
    xml.open("PeptideIdentification", {{"identification_run_ref", kRunId},
                                       {"score_type", scored_ ? "Mixtura score" : "absolute ppm error"},
                                       {"higher_score_better", scored_ ? "true" : "false"},
                                       {"MZ", xmlNumber(candidates.front()->mz)},
                                       {"RT", timeOrZero(candidates.front()->rt)}});
    for (const ExportedAssignment* candidate : candidates) {
      xml.open("PeptideHit", {{"score", xmlNumber(scored_ ? candidate->score : std::abs(candidate->ppm))},
                              {"sequence", ""},
                              {"charge", std::to_string(candidate->ion.charge)},
                              {"protein_refs", id_of_formula_.at(candidate->formula)}});
      writeMetaValue(xml, "chemical_formula", candidate->formula);
      writeMetaValue(xml, "ion", candidate->ion.name);
      writeMetaValue(xml, "ppm", numberOrEmpty(candidate->ppm));
      writeMetaValue(xml, "q_value", numberOrEmpty(candidate->q_value));
      xml.close();
    }
    xml.close();
  }

 private:
  bool scored_;
  std::map<std::string, std::string> id_of_formula_;
};

/// The samples of a consensus feature are assigned one by one. Each formula and ion stays once, with its best score.
void mergeSamples(Candidates& candidates) {
  if (candidates.empty() || candidates.front()->sample == candidates.back()->sample) return;
  std::ranges::stable_sort(candidates, std::greater(), [](const ExportedAssignment* candidate) {
    return std::isnan(candidate->score) ? -HUGE_VAL : candidate->score;
  });
  Candidates distinct;
  for (const ExportedAssignment* candidate : candidates) {
    const auto is_same = [candidate](const ExportedAssignment* other) {
      return other->formula == candidate->formula && other->ion.name == candidate->ion.name;
    };
    if (std::ranges::none_of(distinct, is_same)) distinct.push_back(candidate);
  }
  candidates = std::move(distinct);
}

void annotateInput(const std::string& path, std::span<const ExportedAssignment> assignments, const OutputFile& file) {
  Report already_told;
  const TextColumn ids = readFeatureMap(path, already_told).id;
  std::unordered_map<std::string_view, std::size_t> feature_of_id;
  for (std::size_t feature = 0; feature < ids.size(); ++feature) feature_of_id.emplace(ids[feature], feature);
  std::vector<Candidates> features(ids.size());
  for (const ExportedAssignment& assignment : assignments) {
    features[feature_of_id.at(assignment.peak_id)].push_back(&assignment);
  }
  std::ranges::for_each(features, mergeSamples);

  std::vector<std::size_t> all(ids.size());
  std::iota(all.begin(), all.end(), 0);
  const std::vector<TextColumn> meta_values = metaValuesOf(features);
  const Identifications identifications(assignments);
  copyFeatureMap(path,
                 {all, meta_values, [&](XmlWriter& xml) { identifications.writeRun(xml); },
                  [&](XmlWriter& xml, std::size_t feature) { identifications.write(xml, features[feature]); },
                  polarityOf(assignments)},
                 file);
}

/// A file in which each assigned peak is a feature.
class NewMap {
 public:
  NewMap(const std::vector<std::string>& input_paths, std::span<const ExportedAssignment> assignments,
         const OutputFile& file)
      : identifications_(assignments), xml_(file), polarity_(polarityOf(assignments)) {
    std::vector<double> content;
    std::map<std::pair<std::string_view, std::string_view>, std::size_t> feature_of_peak;
    for (const ExportedAssignment& assignment : assignments) {
      const auto [entry, is_new] =
          feature_of_peak.try_emplace({assignment.sample, assignment.peak_id}, features_.size());
      if (is_new) features_.emplace_back();
      features_[entry->second].push_back(&assignment);
      if (map_of_sample_.emplace(assignment.sample, samples_.size()).second) samples_.push_back(assignment.sample);
      content.insert(content.end(), {assignment.mz, assignment.intensity});
    }
    if (samples_.empty()) std::ranges::transform(input_paths, std::back_inserter(samples_), fileStem);
    id_ = mapIdOf(join(samples_, "\n"), content);
    meta_values_ = metaValuesOf(features_);
  }

  void writeFeatureXml() {
    xml_.open("featureMap", {{"version", "1.9"}, {"id", fmt::format("fm_{}", id_)}});
    writeSampleNames(xml_, samples_);
    writeProcessing(xml_, kIdentificationAction);
    identifications_.writeRun(xml_);
    xml_.open("featureList", {{"count", std::to_string(features_.size())}});
    for (std::size_t feature = 0; feature < features_.size(); ++feature) {
      const ExportedAssignment& peak = *features_[feature].front();
      beginFeature(xml_, id_ + feature + 1,
                   {std::isfinite(peak.rt) ? peak.rt : 0, peak.mz, peak.intensity, peak.ion.charge});
      endFeature(feature);
    }
    xml_.finish();
  }

  void writeConsensusXml() {
    xml_.open("consensusXML",
              {{"version", "1.7"}, {"id", fmt::format("cm_{}", id_)}, {"experiment_type", "label-free"}});
    writeProcessing(xml_, kIdentificationAction);
    std::vector<std::size_t> sizes(samples_.size());
    for (const Candidates& feature : features_) ++sizes[map_of_sample_.at(feature.front()->sample)];
    identifications_.writeRun(xml_);
    xml_.open("mapList", {{"count", std::to_string(samples_.size())}});
    for (std::size_t map = 0; map < samples_.size(); ++map) {
      xml_.leaf("map", {{"id", std::to_string(map)},
                        {"name", samples_[map] + ".featureXML"},
                        {"unique_id", std::to_string(mapIdOf(samples_[map], {}) ^ id_)},
                        {"size", std::to_string(sizes[map])}});
    }
    xml_.close().open("consensusElementList");
    for (std::size_t feature = 0; feature < features_.size(); ++feature) {
      const ExportedAssignment& peak = *features_[feature].front();
      const std::string id = std::to_string(id_ + feature + 1);
      const std::string rt = timeOrZero(peak.rt);
      const std::string mz = xmlNumber(peak.mz);
      const std::string intensity = xmlNumber(peak.intensity);
      const std::string map = std::to_string(map_of_sample_.at(peak.sample));
      xml_.open("consensusElement", {{"id", "e_" + id}, {"charge", std::to_string(peak.ion.charge)}});
      xml_.leaf("centroid", {{"rt", rt}, {"mz", mz}, {"it", intensity}}).open("groupedElementList");
      xml_.leaf("element", {{"map", map}, {"id", id}, {"rt", rt}, {"mz", mz}, {"it", intensity}}).close();
      endFeature(feature);
    }
    xml_.finish();
  }

 private:
  void endFeature(std::size_t feature) {
    identifications_.write(xml_, features_[feature]);
    const ExportedAssignment& peak = *features_[feature].front();
    writeUserParam(xml_, "string", "sample", peak.sample);
    writeUserParam(xml_, "string", "peak_id", peak.peak_id);
    if (feature == 0) writeScanPolarity(xml_, polarity_);
    for (const TextColumn& column : meta_values_) writeMetaValue(xml_, column.name(), column[feature]);
    xml_.close();
  }

  Identifications identifications_;
  XmlWriter xml_;
  std::string polarity_;
  std::uint64_t id_ = 0;
  std::vector<Candidates> features_;
  std::vector<TextColumn> meta_values_;
  std::vector<std::string> samples_;
  std::map<std::string_view, std::size_t> map_of_sample_;
};

}  // namespace

void writeAssignedFeatures(const std::vector<std::string>& input_paths, std::span<const ExportedAssignment> assignments,
                           std::string_view format, const OutputFile& file, Report& report) {
  const FileKind kind = format == "consensusXML" ? FileKind::ConsensusXml : FileKind::FeatureXml;
  if (input_paths.size() == 1 && recogniseFile(input_paths.front()) == kind) {
    annotateInput(input_paths.front(), assignments, file);
    return;
  }
  NewMap map(input_paths, assignments, file);
  kind == FileKind::ConsensusXml ? map.writeConsensusXml() : map.writeFeatureXml();
  report.note("{} holds the assigned peaks only, because the input is not one {} file", file.target(), format);
}

}  // namespace mixtura
