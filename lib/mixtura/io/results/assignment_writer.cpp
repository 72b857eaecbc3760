#include <mixtura/base/parallel.h>
#include <mixtura/io/columns.h>
#include <mixtura/io/peak_table_writer.h>
#include <mixtura/io/results/assignment_writer.h>
#include <mixtura/io/results/formula_columns.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace mixtura {
namespace {

constexpr int kScoreDecimals = 3;
constexpr int kQValueDigits = 4;

std::vector<NuclideId> nuclidesOf(std::span<const AtomColumn> columns) {
  std::vector<NuclideId> ids;
  for (const AtomColumn& column : columns) ids.push_back(column.range.nuclide);
  return ids;
}

FormulaColumns columnsOf(const FormulaSpace& space) {
  const auto further = std::span(space.columns()).first(space.moleculeColumns()).subspan(kCommonColumns);
  return FormulaColumns(space.name(), nuclidesOf(further), nuclidesOf(space.naturalIsotopes()));
}

/// One place of a peak's ranking, which may lie beyond its end.
struct Ranked {
  const AssignedSpectrum& assigned;
  const Verdict& verdict;
  std::size_t place;

  [[nodiscard]] const ScoredCandidate& own() const { return verdict.ranking[place]; }
};

/// The formula, ion and score of the candidate that is so many places further down.
void addCandidateColumns(TableColumns<Ranked>& columns, const std::string& name, std::size_t further) {
  const auto of = [further](const auto& none, auto value) {
    return [=](const Ranked& row) -> std::remove_cvref_t<decltype(none)> {
      const std::size_t place = row.place + further;
      return place < row.verdict.ranking.size() ? value(row.assigned.matcher, row.verdict.ranking[place]) : none;
    };
  };
  columns.emplace_back(name, of(std::string(), [](const Matcher& matcher, const ScoredCandidate& one) {
                         return matcher.space().formula(one.candidate.atoms).toString();
                       }));
  columns.emplace_back(name + "_ion", of(std::string(), [](const Matcher& matcher, const ScoredCandidate& one) {
                         return matcher.ions()[one.candidate.ion].name;
                       }));
  columns.emplace_back(name + "_score",
                       of(double{NAN}, [](const Matcher&, const ScoredCandidate& one) { return one.score.total(); }),
                       withDecimals(kScoreDecimals));
}

TableColumns<Ranked> scoreColumns(Selection selection) {
  if (selection == Selection::All) return {};
  TableColumns<Ranked> columns{
      {"score", [](const Ranked& row) { return row.own().score.total(); }, withDecimals(kScoreDecimals)},
      {"rank", [](const Ranked& row) { return row.place + 1; }},
      {"q_value", [](const Ranked& row) { return row.verdict.qValueAt(row.place); }, withDigits(kQValueDigits)}};
  for (const auto& [name, part] : {std::pair("score_mass", &ScoreParts::mass),
                                   {"score_composition", &ScoreParts::composition},
                                   {"score_neighbours", &ScoreParts::neighbours},
                                   {"score_isotopes", &ScoreParts::isotopes},
                                   {"score_coelution", &ScoreParts::coelution},
                                   {"score_plausibility", &ScoreParts::plausibility},
                                   {"score_competition", &ScoreParts::competition}}) {
    columns.emplace_back(
        name, [member = part](const Ranked& row) { return row.own().score.*member; }, withDecimals(kScoreDecimals));
  }
  columns.emplace_back(
      "error_probability", [](const Ranked& row) { return row.own().error_probability; }, withDigits(kQValueDigits));
  columns.emplace_back("n_candidates", [](const Ranked& row) { return row.verdict.n_candidates; });
  addCandidateColumns(columns, "runner_up", 1);
  return columns;
}

class AssignmentRows {
 public:
  explicit AssignmentRows(const AssignedStudy& study)
      : space_(study.space()),
        census_(study.census()),
        formula_columns_(columnsOf(study.space())),
        score_columns_(scoreColumns(study.selection())),
        peak_columns_(study.peaks(), namesOf(score_columns_, formula_columns_.header()), isCalibrationColumn),
        repeated_(census_.repeated.size()) {
    constexpr std::size_t kBlock = 1024;
    parallelFor((repeated_.size() + kBlock - 1) / kBlock, [&](std::size_t block) {
      for (std::size_t i = block * kBlock; i < std::min(repeated_.size(), (block + 1) * kBlock); ++i) {
        repeated_[i] = cellsOf(census_.repeated[i]);
      }
    });
  }

  [[nodiscard]] const std::vector<std::string>& header() const { return peak_columns_.header(); }

  /// All rows of one peak.
  void format(const AssignedSpectrum& assigned, std::size_t position, RowBuffer& row) const {
    thread_local std::vector<Candidate> found;
    thread_local RowBuffer peak_cells;
    assigned.assignments(position, found);
    if (found.empty()) return;
    for (const Candidate& candidate : found) census_.formulas.prefetch(space_.key(candidate.atoms));
    peak_cells.clear();
    peak_columns_.format(assigned.spectrum.peak[position], peak_cells);
    for (std::size_t place = 0; place < found.size(); ++place) {
      formatCandidate(assigned, position, found[place], found.size(), row.cells(peak_cells.view()));
      if (!assigned.verdicts.empty()) formatCells(score_columns_, {assigned, assigned.verdicts[position], place}, row);
      peak_columns_.formatLast(assigned.spectrum.peak[position], row).endRow();
    }
  }

 private:
  [[nodiscard]] FormulaCells cellsOf(const Atoms& atoms) const { return formula_columns_.cells(space_.formula(atoms)); }

  void formatCandidate(const AssignedSpectrum& assigned, std::size_t position, const Candidate& candidate,
                       std::size_t n_assignments, RowBuffer& row) const {
    const std::vector<NuclideId>& isotopes = formula_columns_.isotopes();
    std::array<double, kMaxColumns> intensities;
    for (std::size_t i = 0; i < isotopes.size(); ++i) {
      intensities[i] = assigned.isotopologueIntensity(position, candidate, isotopes[i]);
    }
    const Census::Occurrence& occurrence = census_.formulas.get(space_.key(candidate.atoms));
    const AssignmentValues values{.ion = assigned.matcher.ions()[candidate.ion].name,
                                  .ppm = candidate.ppm,
                                  .intensity = assigned.spectrum.intensity[position],
                                  .isotopologues = std::span(intensities).first(isotopes.size()),
                                  .n_assignments = n_assignments,
                                  .n_occurrence = occurrence.rows};
    if (occurrence.repeated == Census::kNotRepeated) {
      formula_columns_.format(cellsOf(candidate.atoms), values, row);
    } else {
      formula_columns_.format(repeated_[occurrence.repeated], values, row);
    }
  }

  const FormulaSpace& space_;
  const Census& census_;
  FormulaColumns formula_columns_;
  TableColumns<Ranked> score_columns_;
  PeakColumns peak_columns_;
  std::vector<FormulaCells> repeated_;
};

TableColumns<Ranked> unassignedColumns(const PeakTable& peaks) {
  const auto isRelated = [](const Ranked& row) {
    return row.verdict.fate == Fate::Isotopologue || row.verdict.fate == Fate::Duplicate;
  };
  TableColumns<Ranked> columns{
      {"reason", [](const Ranked& row) { return kFateNames[static_cast<std::size_t>(row.verdict.fate)]; }},
      {"related_peak_id",
       [&peaks, isRelated](const Ranked& row) {
         return isRelated(row) ? peaks.peak_id[row.assigned.spectrum.peak[row.verdict.related]] : "";
       }},
      {"related_formula",
       [isRelated](const Ranked& row) {
         if (!isRelated(row) || row.assigned.verdicts[row.verdict.related].fate != Fate::Assigned) return std::string();
         return row.assigned.matcher.space()
             .formula(row.assigned.verdicts[row.verdict.related].ranking[0].candidate.atoms)
             .toString();
       }},
      {"isotopes", [](const Ranked& row) { return row.verdict.isotopes; }}};
  addCandidateColumns(columns, "candidate", 0);
  columns.emplace_back(
      "candidate_q_value", [](const Ranked& row) { return row.verdict.q_value; }, withDigits(kQValueDigits));
  return columns;
}

}  // namespace

void writeAssignments(const AssignedStudy& study, const OutputFile& file, const Report& report) {
  const AssignmentRows rows(study);
  TableWriter writer(file, rows.header());
  std::size_t done = 0;
  study.forEach([&](const AssignedSpectrum& assigned) {
    report.progress("Writing assignments", done++, study.spectra().size());
    writer.rows(assigned.spectrum.size(),
                [&](std::size_t position, RowBuffer& row) { rows.format(assigned, position, row); });
  });
  writer.close();
}

void writeUnassignedPeaks(const AssignedStudy& study, const OutputFile& file) {
  const TableColumns<Ranked> own = unassignedColumns(study.peaks());
  const PeakColumns columns(study.peaks(), namesOf(own), isCalibrationColumn);
  TableWriter writer(file, columns.header());
  study.forEach([&](const AssignedSpectrum& assigned) {
    writer.rows(assigned.spectrum.size(), [&](std::size_t position, RowBuffer& row) {
      thread_local std::vector<Candidate> found;
      assigned.assignments(position, found);
      if (!found.empty()) return;
      const Verdict unscored{assigned.fate(position, false)};
      columns.format(assigned.spectrum.peak[position], row);
      formatCells(own, {assigned, assigned.verdicts.empty() ? unscored : assigned.verdicts[position], 0}, row);
      columns.formatLast(assigned.spectrum.peak[position], row).endRow();
    });
  });
  writer.close();
}

void writeClassSummary(const std::vector<ClassSummary>& classes, const OutputFile& file) {
  const TableColumns<ClassSummary> columns{
      {"sample", &ClassSummary::sample},
      {"ion", &ClassSummary::ion},
      {"class", &ClassSummary::heteroatom_class},
      {"n_formulas", &ClassSummary::formulas},
      {"expected_errors", &ClassSummary::expected_errors, withDigits(kQValueDigits)},
      {"intensity", &ClassSummary::intensity, withDigits(7)}};
  writeTable(columns, classes, file);
}

std::vector<ExportedAssignment> exportAssignments(const AssignedStudy& study) {
  std::vector<ExportedAssignment> rows;
  std::vector<Candidate> found;
  study.forEach([&](const AssignedSpectrum& assigned) {
    const Spectrum& spectrum = assigned.spectrum;
    for (std::size_t position = 0; position < spectrum.size(); ++position) {
      assigned.assignments(position, found);
      const Verdict* const verdict = assigned.verdicts.empty() ? nullptr : &assigned.verdicts[position];
      if (verdict == nullptr)
        std::ranges::stable_sort(found, {}, [](const Candidate& match) { return std::abs(match.ppm); });
      for (std::size_t place = 0; place < found.size(); ++place) {
        rows.push_back({.sample = study.peaks().samples[spectrum.sample],
                        .peak_id = std::string(study.peaks().peak_id[spectrum.peak[position]]),
                        .mz = spectrum.mz[position],
                        .rt = spectrum.rt.empty() ? NAN : spectrum.rt[position],
                        .intensity = spectrum.intensity[position],
                        .formula = study.space().formula(found[place].atoms).toString(),
                        .ion = assigned.matcher.ions()[found[place].ion],
                        .mass = found[place].mass,
                        .ppm = found[place].ppm,
                        .score = verdict != nullptr ? verdict->ranking[place].score.total() : NAN,
                        .q_value = verdict != nullptr ? verdict->qValueAt(place) : NAN});
      }
    }
  });
  return rows;
}

}  // namespace mixtura
