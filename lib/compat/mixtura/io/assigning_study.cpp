#include <mixtura/io/assigned_study.h>

namespace mixtura {

AssignedStudy::AssignedStudy(const PeakTable& peaks, const FormulaLibrary& library, const AssignerOptions& options,
                             const OutputFile& neighbour, Report& report)
    : AssignedStudy(peaks, library.space(), options.selection, neighbour) {
  assignFormulas(peaks, library, options, report, [&](AssignedSpectrum assigned) { add(std::move(assigned)); });
  close();
}

}  // namespace mixtura
