#pragma once

#include <mixtura/base/report.h>
#include <mixtura/io/input_file.h>
#include <mixtura/io/text/text_source.h>

#include <memory>
#include <string>

namespace mixtura {

/// One sheet of an xlsx workbook (ECMA-376) as tab-separated text, a line for each row. Cells give their stored value
/// with all its digits, and dates and times as formatDays writes them. `sheet` is a name or a number from 1; where it
/// is empty, the workbook must have only one visible sheet that holds numbers.
std::unique_ptr<TextSource> openWorksheet(InputFile& file, const std::string& sheet, Report& report);

}  // namespace mixtura
