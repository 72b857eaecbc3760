#include <mixtura/base/text.h>
#include <mixtura/io/columns.h>
#include <mixtura/io/results/trend_writer.h>
#include <mixtura/kendrick/members.h>

#include <ranges>

namespace mixtura {
namespace {

constexpr int kListedEndGroups = 5;

/// A unit that was given, and not built from valences, has no bonds.
double ifBonded(const CandidateUnit& unit, int value) {
  return unit.connections > 0 ? static_cast<double>(value) : NAN;
}

std::string endGroupName(const EndGroupMatch& match) {
  return match.formula.empty() ? "none" : match.formula.toString();
}

/// Null where the end groups cannot be told.
const EndGroupMatch* toldEnds(const Trend& trend) {
  return trend.end_groups.is_told ? &trend.end_groups.matches.front() : nullptr;
}

std::string listEndGroups(const Trend& trend) {
  std::vector<std::string> candidates;
  for (const EndGroupMatch& match : trend.end_groups.matches | std::views::take(kListedEndGroups)) {
    candidates.push_back(endGroupName(match) + " " + match.ion);
  }
  return join(candidates, "; ");
}

std::string listMembers(const FeatureTable& table, const Trend& trend) {
  std::vector<std::string> members;
  members.reserve(trend.members.size());
  for (const Trend::Member& member : trend.members) members.push_back(fmt::format("{:.5f}", table.mz[member.feature]));
  return join(members, " ");
}

}  // namespace

void writeFoundUnits(const UnitSearch& search, const OutputFile& file) {
  const TableColumns<FoundUnit> columns{
      {"formula", [](auto& found) { return found.unit.formula.toString(); }},
      {"mass", [](auto& found) { return found.unit.mass; }, kAsMass},
      {"count", &FoundUnit::count},
      {"score", &FoundUnit::score, withDecimals(2)},
      {"rank", [&](auto& found) { return &found - search.units.data() + 1; }},
      {"name", [](auto& found) { return found.unit.name; }},
      {"significant", &FoundUnit::significant},
      {"relation", &FoundUnit::relation},
      {"derived_from", &FoundUnit::derived_from},
      {"pairs", &FoundUnit::pairs},
      {"expected", &FoundUnit::expected_pairs, withDecimals(2)},
      {"longest_run", &FoundUnit::longest_run},
      {"own_score", &FoundUnit::own_score, withDecimals(2)},
      {"connections", [](auto& found) { return ifBonded(found.unit, found.unit.connections); }},
      {"dbe", [](auto& found) { return ifBonded(found.unit, found.unit.dbe); }},
      {"extra_valence", [](auto& found) { return ifBonded(found.unit, found.unit.extra_valence); }},
      {"tolerance", [&](auto&) { return search.tolerance; }, withDecimals(8)},
      {"alternatives", [](auto& found) { return join(found.alternatives, " "); }}};
  writeTable(columns, search.units, file);
}

void writeUnitLibrary(std::span<const CandidateUnit> library, const OutputFile& file) {
  const TableColumns<CandidateUnit> columns{
      {"formula", [](auto& unit) { return unit.formula.toString(); }},
      {"mass", &CandidateUnit::mass},
      {"name", &CandidateUnit::name},
      {"connections", [](auto& unit) { return ifBonded(unit, unit.connections); }},
      {"dbe", [](auto& unit) { return ifBonded(unit, unit.dbe); }},
      {"extra_valence", [](auto& unit) { return ifBonded(unit, unit.extra_valence); }}};
  writeTable(columns, library, file);
}

void writeTrends(const FeatureTable& table, std::span<const Trend> trends, std::span<const RepeatUnit> units,
                 const OutputFile& file) {
  const TableColumns<Trend> columns{
      {"trend", [&](auto& t) { return &t - trends.data() + 1; }},
      {"unit", [&](auto& t) { return units[t.unit].label(); }},
      {"charge", &Trend::charge},
      {"length", [](auto& t) { return t.members.size(); }},
      {"gaps", &Trend::gaps},
      {"mz_min", [&](auto& t) { return table.mz[t.members.front().feature]; }, kAsMass},
      {"mz_max", [&](auto& t) { return table.mz[t.members.back().feature]; }, kAsMass},
      {"rt_min", [&](auto& t) { return totalsOfMembers(table, t.members).rt_min; }, withDecimals(4)},
      {"rt_max", [&](auto& t) { return totalsOfMembers(table, t.members).rt_max; }, withDecimals(4)},
      {"elution", [](auto& t) { return elutionName(t.elution); }},
      {"kmd", [&](auto& t) { return kendrickDefect(t.kendrickMassOf(t.first_mz, units[t.unit].mass)); }, kAsMass},
      {"scatter_ppm", &Trend::scatter_ppm, withDecimals(3)},
      {"intensity", &Trend::intensity, withDigits(10)},
      {"end_group", [](auto& t) { return toldEnds(t) ? endGroupName(*toldEnds(t)) : ""; }},
      {"ion", [](auto& t) { return toldEnds(t) ? toldEnds(t)->ion : ""; }},
      {"end_group_ppm", [](auto& t) { return toldEnds(t) ? toldEnds(t)->ppm : NAN; }, withDecimals(3)},
      {"repeats_min", [](auto& t) { return toldEnds(t) ? toldEnds(t)->repeats : NAN; }},
      {"repeats_max", [](auto& t) { return toldEnds(t) ? toldEnds(t)->repeats + t.members.back().position : NAN; }},
      {"end_group_candidates", listEndGroups},
      {"members", [&](auto& t) { return listMembers(table, t); }},
      {"sample", [&](auto& t) { return featureSample(table, t.members.front().feature); }}};
  writeTable(columns, trends, file);
}

void writeTrendMembers(const FeatureTable& table, std::span<const Trend> trends, std::span<const RepeatUnit> units,
                       const OutputFile& file) {
  struct Membership : Trend::Member {
    const Trend& trend;
  };
  const auto kendrick_mass = [&](const Membership& row) {
    return row.trend.kendrickMassOf(table.mz[row.feature], units[row.trend.unit].mass);
  };
  const TableColumns<Membership> columns{
      {"trend", [&](auto& row) { return &row.trend - trends.data() + 1; }},
      {"unit", [&](auto& row) { return units[row.trend.unit].label(); }},
      {"position", &Membership::position},
      {"feature", [](auto& row) { return row.feature + 1; }},
      {"id", [&](auto& row) { return table.id[row.feature]; }},
      {"sample", [&](auto& row) { return featureSample(table, row.feature); }},
      {"mz", [&](auto& row) { return table.mz[row.feature]; }, kAsMass},
      {"rt", [&](auto& row) { return featureTime(table, row.feature); }, withDecimals(4)},
      {"intensity", [&](auto& row) { return table.totalIntensity(row.feature); }, withDigits(10)},
      {"kendrick_mass", kendrick_mass, kAsMass},
      {"kmd", [&](auto& row) { return kendrickDefect(kendrick_mass(row)); }, kAsMass}};
  writeRowsOfItems(columns, trends.size(), file, [&](std::size_t i, const auto& add) {
    for (const Trend::Member& member : trends[i].members) add({member, trends[i]});
  });
}

}  // namespace mixtura
