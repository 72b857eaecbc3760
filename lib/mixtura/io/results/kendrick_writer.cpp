#include <mixtura/base/text.h>
#include <mixtura/base/version.h>
#include <mixtura/io/columns.h>
#include <mixtura/io/results/kendrick_writer.h>
#include <mixtura/kendrick/members.h>

namespace mixtura {
namespace {

constexpr NumberFormat kAsShare = withDecimals(6);  // a share of nothing is not finite, and so an empty cell

}  // namespace

void writeKeptFeatures(const FeatureFile& input, std::span<const KendrickSeries> series, const OutputFile& file) {
  const std::vector<SeriesMembership> memberships = seriesMemberships(input.table().size(), series);
  std::vector<std::size_t> kept;
  for (std::size_t feature = 0; feature < memberships.size(); ++feature) {
    if (memberships[feature].series == nullptr) kept.push_back(feature);
  }
  input.write(kept, {}, file);
}

void writeRemovedFeatures(const FeatureFile& input, std::span<const KendrickSeries> series, const OutputFile& file) {
  std::vector<std::size_t> removed;
  TextColumn names("series");
  for (const SeriesMembership& membership : seriesMemberships(input.table().size(), series)) {
    if (membership.series != nullptr) removed.push_back(names.size());
    names.push_back(membership.seriesName());
  }
  input.write(removed, {&names, 1}, file);
}

void writeKendrickFeatures(const FeatureTable& table, std::span<const KendrickSeries> series, double base_mass,
                           std::string_view base_label, const OutputFile& file) {
  const std::vector<SeriesMembership> memberships = seriesMemberships(table.size(), series);
  const TableColumns<std::size_t> columns{
      {"feature", [](auto i) { return i + 1; }},
      {"mz", [&](auto i) { return table.mz[i]; }, kAsMass},
      {"rt", [&](auto i) { return featureTime(table, i); }, withDecimals(4)},
      {"kendrick_mass", [&](auto i) { return kendrickMass(table.mz[i], base_mass); }, kAsMass},
      {"kmd", [&](auto i) { return kendrickDefect(kendrickMass(table.mz[i], base_mass)); }, kAsMass},
      {"series", [&](auto i) { return memberships[i].seriesName(); }},
      {"removed", [&](auto i) { return memberships[i].series != nullptr; }},
      {"intensity", [&](auto i) { return table.totalIntensity(i); }, withDigits(10)},
      {"unit", [&](auto) { return base_label; }},
      {"role", [&](auto i) { return memberships[i].series ? roleName(memberships[i].role) : ""; }},
      {"id", [&](auto i) { return table.id[i]; }},
      {"sample", [&](auto i) { return featureSample(table, i); }}};
  writeTable(columns, table.size(), file);
}

void writeKendrickSeries(const FeatureTable& table, std::span<const KendrickSeries> series,
                         std::span<const RepeatUnit> units, const OutputFile& file) {
  const TableColumns<KendrickSeries> columns{
      {"series", &KendrickSeries::name},
      {"unit", [&](auto& one) { return units[one.unit].label(); }},
      {"charge", &KendrickSeries::charge},
      {"n_features", [](auto& one) { return one.members.size(); }},
      {"mz_min", [&](auto& one) { return table.mz[one.members.front().feature]; }, kAsMass},
      {"mz_max", [&](auto& one) { return table.mz[one.members.back().feature]; }, kAsMass},
      {"rt_min", [&](auto& one) { return totalsOfMembers(table, one.members).rt_min; }, withDecimals(4)},
      {"rt_max", [&](auto& one) { return totalsOfMembers(table, one.members).rt_max; }, withDecimals(4)},
      {"intensity", [&](auto& one) { return totalsOfMembers(table, one.members).intensity; }, withDigits(10)},
      {"sample", [&](auto& one) { return featureSample(table, one.members.front().feature); }}};
  writeTable(columns, series, file);
}

void writeUnitShares(std::span<const UnitShare> shares, std::size_t features, const OutputFile& file) {
  const TableColumns<UnitShare> columns{
      {"unit", [](auto& share) { return share.unit.label(); }},
      {"name", [](auto& share) { return share.unit.name; }},
      {"category", [](auto& share) { return share.unit.category; }},
      {"mass", [](auto& share) { return share.unit.mass; }, kAsMass},
      {"n_features", &UnitShare::features},
      {"n_series", &UnitShare::series},
      {"feature_share", [&](auto& share) { return 1.0 * share.features / features; }, kAsShare},
      {"intensity_share", &UnitShare::intensity_share, kAsShare},
      {"n_chance", &UnitShare::chance_features}};
  writeTable(columns, shares, file);
}

void writeParameterGrid(const ParameterGrid& grid, const OutputFile& file) {
  const TableColumns<GridPoint> columns{
      {"kmd_tolerance", &GridPoint::kmd_tolerance},
      {"rt_tolerance", &GridPoint::rt_tolerance},
      {"min_signals", &GridPoint::min_signals},
      {"n_removed", &GridPoint::removed},
      {"n_polymer", &GridPoint::polymer},
      {"n_matrix", &GridPoint::matrix},
      {"ratio", [](auto& point) { return 1.0 * point.matrix / point.polymer; }, kAsShare},
      {"polymer_share", [&](auto& point) { return 1.0 * point.polymer / grid.polymer_features; }, kAsShare},
      {"matrix_share", [&](auto& point) { return 1.0 * point.matrix / grid.matrix_features; }, kAsShare},
      {"pareto", &GridPoint::pareto},
      {"recommended", [&](auto& point) { return grid.recommended && &point == &grid.points[*grid.recommended]; }}};
  writeTable(columns, grid.points, file);
}

void writeFilterIni(const RepeatUnit& unit, const KendrickOptions& options, const OutputFile& file) {
  writeFile(file, fmt::format(R"(<?xml version="1.0" encoding="ISO-8859-1"?>
<PARAMETERS version="1.7.0">
  <NODE name="KendrickMassFilter" description="The setting that KendrickOptimizer recommends">
    <ITEM name="version" value="{}" type="string" />
    <NODE name="1" description="">
      <ITEMLIST name="unit" type="string">
        <LISTITEM value="{}"/>
      </ITEMLIST>
      <ITEM name="method" value="{}" type="string" />
      <ITEM name="kmd_tolerance" value="{}" type="double" />
      <ITEM name="rt_tolerance" value="{}" type="double" />
      <ITEM name="min_signals" value="{}" type="int" />
    </NODE>
  </NODE>
</PARAMETERS>
)",
                              version(), escapeXml(unit.label()),
                              options.method == KendrickMethod::Published ? "published" : "kendrick",
                              options.kmd_tolerance, options.rt_tolerance, options.min_signals));
}

}  // namespace mixtura
