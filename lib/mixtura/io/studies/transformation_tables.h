// The tables of TransformationCounter.
#pragma once

#include <mixtura/io/output_file.h>
#include <mixtura/study/transformations.h>

#include <span>

namespace mixtura {

void writeTransformationCounts(const AssignmentTable& table, std::span<const TransformationCount> counts,
                               const OutputFile& file);

/// One row for each pair, under the names by which Cytoscape knows the columns of a network.
void writeTransformationEdges(const AssignmentTable& table, std::span<const SampleMolecules> samples,
                              std::span<const Transformation> transformations, const OutputFile& file);

}  // namespace mixtura
