#include <mixtura/base/text.h>
#include <mixtura/io/stated_formulas.h>
#include <mixtura/io/text/table_columns.h>
#include <mixtura/io/text/wide_layouts.h>

#include <algorithm>
#include <array>

namespace mixtura {
namespace {

/// More atoms of one element than a small molecule has, and more than any ratio of its elements.
constexpr double kLargestDescriptor = 500;

/// A blank's tallest peak is hardly weaker than this against that of the strongest sample, whereas a ratio or an index
/// is.
constexpr double kWeakestSample = 1e-4;

constexpr std::string_view kDescriptiveKeys =
    "id|no|nr|index|row|rowid|peakno|peaknumber|peakindex|number|numbers|featureid|compoundid|unnamed0|name|flags|"
    "comment|comments|note|notes|class|elcomp|exactmass|monoisotopicmass|nominalmass|nommass|calcmass|calculatedmass|"
    "theormass|theomass|theoreticalmass|calcmz|calculatedmz|theormz|theoreticalmz|alignmasses|mzmin|mzmax|rtmax|ppm|"
    "err|"
    "errppm|errmda|errorppm|*error|*score|quality|confidence|probability|pvalue|qvalue|msigma|rank|candidates|assign|"
    "assigned|dbe*|rdb|rdbe|kmd*|kendrick*|kmass*|"
    "kdefect*|ke|km|zstar|nosc|gfe|delg*|aimod|modai|cai|cram|*ratio|otoc|htoc|ntoc|ptoc|totalc|ccs|mobility|"
    "ionmobility|mob|mob1k0|1k0|drifttime|ri|fwhm|noise|baseline|frequency|rp|respow|occurrence|noccurrence|"
    "nassignments";

/// Samples may have these names too.
constexpr std::string_view kShortKeys = "z|oc|hc|nc|sc|pc|np|cn|cs|ai|xc|se";

}  // namespace

InputColumns::InputColumns(const TableReader& table) : table_(table) {
  for (const std::string& name : table.header()) names_.emplace_back(name);
  titles_.resize(size());
  for (const std::vector<std::string>& cells : table.shape().title_rows) {
    for (std::size_t column = 0; column < std::min(cells.size(), size()); ++column) {
      if (!cells[column].empty()) titles_[column].emplace_back(cells[column]);
    }
  }
  has_atom_counts_ = std::ranges::all_of(std::array{"c|cno|12c", "h|hno|1h"}, [&](std::string_view keys) {
    return std::ranges::any_of(findAll(keys), [&](std::size_t column) { return holdsSmallCounts(column); });
  });
}

bool InputColumns::matches(std::size_t column, std::string_view keys) const {
  if (keys.find('^') == std::string_view::npos) return names_[column].isAmong(keys);
  return std::ranges::any_of(split(keys, '|'), [&](std::string_view key) {
    if (!key.starts_with('^')) return names_[column].isAmong(key);
    return std::ranges::any_of(titles_[column], [&](const ColumnName& title) { return title.isAmong(key.substr(1)); });
  });
}

std::vector<std::size_t> InputColumns::findAll(std::string_view keys) const {
  std::vector<std::size_t> found;
  for (const std::string_view key : split(keys, '|')) {
    for (std::size_t column = 0; column < size(); ++column) {
      if (matches(column, key)) found.push_back(column);
    }
  }
  return found;
}

std::optional<std::size_t> InputColumns::find(std::string_view keys) const {
  const std::vector<std::size_t> found = findAll(keys);
  return found.empty() ? std::nullopt : std::optional(found.front());
}

bool InputColumns::holdsSmallCounts(std::size_t column) const {
  return profile(column).fractions == 0 && profile(column).largest <= kLargestDescriptor;
}

bool InputColumns::countsAtoms(std::size_t column) const {
  return has_atom_counts_ && holdsSmallCounts(column) &&
         (nuclideOfHeader(table_.header()[column]) ||
          names_[column].isAmong("c|h|n|o|p|s|na|cl|c13|cno|hno|nno|ono|pno|sno"));
}

bool InputColumns::isDescriptive(std::size_t column) const {
  const ColumnName& name = names_[column];
  if (name.isAmong(kShortKeys)) return profile(column).largest <= kLargestDescriptor;
  const bool has_role = name.isKnown() && !name.rankAs(ColumnRole::Sample) && !name.rankAs(ColumnRole::Intensity);
  const bool numbers_rows = table_.header()[column] == "#" || (column == 0 && (name.key.empty() || name.key == "x"));
  return has_role || numbers_rows || name.isAmong(kDescriptiveKeys) || countsAtoms(column) ||
         isAddedByMixtura(table_.header()[column]) || findFormulaColumn({&table_.header()[column], 1}, "");
}

bool InputColumns::isNamedAfterFile(std::size_t column) const {
  const std::string name = lowerCase(table_.header()[column]);
  return std::ranges::any_of(std::array{".mzml", ".mzxml", ".mzdata", ".cdf", ".raw", ".d", ".wiff", ".csv", ".txt"},
                             [&](std::string_view end) { return name.ends_with(end); });
}

std::vector<std::size_t> unexplainedColumns(const InputColumns& columns, std::span<const std::size_t> unused,
                                            std::string_view explained) {
  std::vector<std::size_t> open;
  std::vector<std::size_t> files;
  for (const std::size_t column : unused) {
    if (!columns.profile(column).isNumeric() || columns.matches(column, explained)) continue;
    if (columns.isNamedAfterFile(column)) files.push_back(column);
    if (!columns.isDescriptive(column)) open.push_back(column);
  }
  if (!files.empty()) return files;

  // A sample may have no peak in the first rows, so an empty column counts where it adjoins numbers.
  std::vector<std::size_t> unexplained;
  for (auto first = open.begin(); first != open.end();) {
    auto last = std::adjacent_find(first, open.end(), [](std::size_t a, std::size_t b) { return a + 1 != b; });
    if (last != open.end()) ++last;
    if (std::any_of(first, last, [&](std::size_t column) { return columns.profile(column).numbers > 0; })) {
      unexplained.insert(unexplained.end(), first, last);
    }
    first = last;
  }
  return unexplained;
}

bool resembleSamples(const InputColumns& columns, std::span<const std::size_t> candidates) {
  const auto is_named = [&](std::size_t column) { return !columns.table().header()[column].empty(); };
  if (candidates.empty() || !std::ranges::all_of(candidates, is_named)) return false;
  if (columns.isNamedAfterFile(candidates.front())) return true;
  double tallest = 0;
  for (const std::size_t column : candidates) tallest = std::max(tallest, columns.profile(column).largest);
  return candidates.back() - candidates.front() + 1 == candidates.size() &&
         std::ranges::all_of(candidates, [&](std::size_t column) {
           const ColumnProfile values = columns.profile(column);
           return values.smallest >= 0 && (values.largest <= 0 || values.largest >= kWeakestSample * tallest);
         });
}

}  // namespace mixtura
