#include <mixtura/flags/input_flags.h>
#include <mixtura/io/studies/alignment_writer.h>

using namespace mixtura;

int main(int argc, const char** argv) {
  Tool tool({.name = "PeakAligner",
             .category = "Evaluation",
             .summary = "Joins the peaks of several samples into one matrix, whether they have a formula or not.",
             .manual = "The closest peaks of different samples are joined first, so there are no bins whose borders "
                       "could part them. Every peak is in one feature, and a feature has at most one peak of each "
                       "sample. Calibrate the lists first; times are compared, but not corrected.\n\n"
                       "MixtureStatistics and GroupComparison take the matrix in place of assignments."});
  std::vector<std::string> in;
  Output out;
  AlignmentOptions options;
  InputOptions input;

  tool.input("in", in, kPeakInputFormats, "Mass lists of two or more samples, such as those of MassListCalibrator")
      .required();
  tool.output("out", out, {"tsv"}, "One row a feature, with its m/z, its time and its intensity in each sample")
      .required();
  tool.option("ppm", options.ppm, 0,
              "Largest difference in m/z of what is joined (ppm); 0 estimates it from the peaks that the samples share")
      .range(0, 1000);
  tool.option("rt_tolerance", options.rt_tolerance, -1,
              "Where there are times, the largest difference in time of what is joined (s); -1 ignores times")
      .min(-1);
  declareInputOptions(tool, input, true);

  return tool.run(argc, argv, [&](Report& report) {
    const PeakTable peaks = readPeaks(in, input, report);
    writeAlignment(alignPeaks(peaks, options, report), peaks.samples, *out);
  });
}
