// What is known of each assignment beyond its formula: classes, lists that hold it, and suspects that it may be.
#pragma once

#include <mixtura/base/report.h>
#include <mixtura/model/assignment_table.h>
#include <mixtura/study/compound_classes.h>
#include <mixtura/study/unassigned_peaks.h>

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace mixtura {

/// It is looked for by the first of these that it has.
struct Suspect {
  std::optional<Formula> formula;  ///< neutral
  double mass = NAN;               ///< neutral and monoisotopic
  double mz = NAN;
  std::vector<std::string> cells;  ///< one for each of the list's columns
};

struct SuspectList {
  std::vector<std::string> columns;
  std::vector<Suspect> suspects;
};

struct AnnotationOptions {
  CompoundClasses classes;
  SuspectList suspects;
  double ppm = 5;                         ///< for matches by mass; the usual limit in suspect screening
  std::vector<std::string> ions;          ///< of peaks without a formula; none for the ±H ion
  Polarity polarity = Polarity::Unknown;  ///< of samples that do not tell theirs
};

struct FormulaLabels {
  std::string compound_class;
  std::string aromaticity_class;
  std::string known;  ///< the names of the lists that hold the formula, with `;` between them
  bool cram = false;
};

struct SuspectMatch {
  std::uint32_t row;
  std::uint32_t suspect;
  bool by_formula;
  double ppm;  ///< of the peak against the suspect; NaN for a match by formula
};

struct Annotations {
  std::vector<FormulaLabels> of_formula;
  std::vector<SuspectMatch> matches;  ///< by row, and then in the order of the list
};

/// What annotateFormulas needs of a table.
ColumnRequest columnsToAnnotate();

/// A suspect with a formula matches the rows of that formula, and by its mass the peaks that have none.
Annotations annotateFormulas(const AssignmentTable& table, const AnnotationOptions& options, Report& report);

}  // namespace mixtura
