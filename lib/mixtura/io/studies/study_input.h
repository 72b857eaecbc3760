// The study tools take assignments, or in their place peak lists or one table of features.
#pragma once

#include <mixtura/io/assignment_import.h>
#include <mixtura/io/feature_file.h>

#include <memory>
#include <string>
#include <vector>

namespace mixtura {

/// Whether the files are to be read as assignments.
bool holdAssignments(const std::vector<std::string>& paths, const ImportOptions& options);

/// Whether the files are assignments, and not peak lists. A mixture of both is an Error (Incompatible).
bool allHoldFormulas(const std::vector<std::string>& paths, const ImportOptions& options);

/// The features of a file that holds no assignments. A plain list of peaks is an Error (Incompatible).
std::unique_ptr<FeatureFile> readComparableFeatures(const std::string& path, const ImportOptions& options,
                                                    Centroider centroid, Report& report);

}  // namespace mixtura
