#pragma once

#include <mixtura/io/output_file.h>
#include <mixtura/study/alignment.h>

#include <span>
#include <string>

namespace mixtura {

/// `feature mz`, `rt` where there are times, and one column for each sample, with 0 where it has no peak.
void writeAlignment(const Alignment& alignment, std::span<const std::string> samples, const OutputFile& file);

}  // namespace mixtura
