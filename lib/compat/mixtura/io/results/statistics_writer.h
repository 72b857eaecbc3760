#pragma once

#include <mixtura/io/results/statistics_tables.h>

namespace mixtura {

/// A profile with the cells that name it.
struct LabelledProfile {
  RowBuffer label;
  Profile profile;
};

/// Labelled with the sample's name.
std::vector<LabelledProfile> profilesOfSamples(const AssignmentTable& table);

/// `header` names the cells of a label.
void writeClassShares(std::vector<std::string> header, std::span<const LabelledProfile> profiles,
                      std::span<const Formula> formulas, const OutputFile& file);

void writeElementShares(std::span<const LabelledProfile> samples, std::span<const Formula> formulas,
                        const OutputFile& file);

inline void writeSummaries(std::span<const SampleSummary> summaries, const OutputFile& file) {
  writeTable(summaryTable(summaries), file);
}

inline void writeTree(std::span<const std::string> samples, std::span<const TreeNode> nodes, const OutputFile& file) {
  writeTable(treeTable(samples, nodes), file);
}

inline void writeNmds(std::span<const std::string> samples, const NmdsMap& map, const OutputFile& file) {
  writeTable(nmdsTable(samples, map), file);
}

inline void writePcaScores(std::span<const std::string> samples, std::span<const PrincipalComponent> components,
                           const OutputFile& file) {
  writeTable(scoreTable(samples, components), file);
}

inline void writePcaLoadings(const Abundances& abundances, std::span<const PrincipalComponent> components,
                             const OutputFile& file) {
  writeTable(loadingTable(abundances, components), file);
}

}  // namespace mixtura
