// The ASCII export of a whole analysis by Bruker's DataAnalysis. Each spectrum is a line: minutes, polarity, source,
// MS level, precursor, type, m/z range and the number of points, and then `m/z intensity` for each point.
#pragma once

#include <mixtura/io/input_file.h>
#include <mixtura/io/xml/spectrum.h>

#include <functional>
#include <string_view>

namespace mixtura {

/// Whether a file that starts so is such an export.
bool isBrukerAscii(std::string_view head);

/// Passes on the spectra, with their points, in file order.
void readBrukerAscii(InputFile& file, const std::function<void(FileSpectrum&&)>& take);

}  // namespace mixtura
