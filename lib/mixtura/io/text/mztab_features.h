// mzTab-M 2.0 (Hoffmann et al. 2019) is three tables that refer to each other. They are read as one.
#pragma once

#include <mixtura/io/text/row_stream.h>

#include <memory>
#include <optional>
#include <string_view>

namespace mixtura {

/// Empty unless a text with these first whole lines is mzTab of any version. A spreadsheet may have replaced its tabs.
std::optional<Separator> separatorOfMzTab(std::string_view lines);

/// Reads all rows, and gives a table with a row for each feature (SMF): its columns, the formula and name of its best
/// evidence (SME) or else of its molecule (SML), its `polarity`, and `abundance:<name>` for each assay. In a file
/// without features the rows are the molecules. Other versions of mzTab are an Error (Incompatible).
std::unique_ptr<TextSource> featuresOfMzTab(RowStream& rows, Separator separator);

}  // namespace mixtura
