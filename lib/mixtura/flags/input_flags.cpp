#include <mixtura/flags/input_flags.h>

namespace mixtura {
namespace {

Formats joined(Formats formats, const Formats& more) {
  formats.insert(formats.end(), more.begin(), more.end());
  return formats;
}

void declareTrimOptions(Tool& tool, InputOptions& options) {
  tool.option("rt_min", options.rt_min, 0, "Drop what elutes before this time, in seconds. 0: no limit.").min(0);
  tool.option("rt_max", options.rt_max, 0, "Drop what elutes after this time, in seconds. 0: no limit.").min(0);
  tool.option("min_intensity", options.min_intensity, "Drop peaks below this intensity, in the input's unit.").min(0);
  tool.option("auto_threshold", options.auto_threshold,
              "Drop noise below a threshold found from the density of each sample's log intensities.");
  tool.option("min_sn", options.min_sn,
              "Drop peaks below this signal-to-noise ratio, where the input gives one or is a run of profile scans.")
      .min(0);
}

}  // namespace

const Formats kTableInputFormats{"tsv", "csv", "txt", "xlsx", "gz"};
const Formats kAssignmentInputFormats = joined(kTableInputFormats, {"mzTab"});
const Formats kRunInputFormats = joined({"mzML", "mzXML"}, kTableInputFormats);
const Formats kPeakInputFormats =
    joined(kTableInputFormats, {"mzML", "mzXML", "featureXML", "consensusXML", "xml", "ascii", "pks", "mzTab"});

void declareTextOptions(Tool& tool, TextOptions& options) {
  tool.choice("decimal_mark", options.decimal_mark,
              {{"auto", DecimalMark::Auto}, {"point", DecimalMark::Point}, {"comma", DecimalMark::Comma}},
              "The decimal mark of input tables.")
      .advanced();
  tool.option("encoding", options.encoding,
              "The character encoding of input tables, such as UTF-8 or CP1252. Empty: found from the content.")
      .advanced();
  tool.option("sheet", options.sheet, "The sheet to read from an xlsx workbook.").advanced();
}

void declareColumnOptions(Tool& tool, InputOptions& options) {
  const auto column = [&tool](const char* flag, std::string& value, std::string_view content) {
    tool.option(flag, value,
                fmt::format("The table's column with {}, by name or by number from 1. Empty: found from the header.",
                            content))
        .advanced();
  };
  column("mz_column", options.mz_column, "m/z");
  column("intensity_column", options.intensity_column, "intensities (none: 1 for every peak)");
  column("rt_column", options.rt_column, "retention times");
  column("sample_column", options.sample_column, "sample names");
  tool.option("intensity_columns", options.intensity_columns,
              "The columns of a wide table that hold one sample's intensities each; * and ? are wildcards.")
      .advanced();
  tool.choice("rt_unit", options.rt_unit,
              {{"auto", TimeUnit::Auto}, {"seconds", TimeUnit::Seconds}, {"minutes", TimeUnit::Minutes}},
              "The unit of the input's retention times, where the file does not state it.")
      .advanced();
  declareTextOptions(tool, options.text);
}

void declareInputOptions(Tool& tool, InputOptions& options, bool allow_neutral) {
  std::vector<std::pair<std::string, Polarity>> polarities{
      {"auto", Polarity::Unknown}, {"positive", Polarity::Positive}, {"negative", Polarity::Negative}};
  if (allow_neutral) polarities.emplace_back("neutral", Polarity::Neutral);
  tool.choice("polarity", options.polarity, std::move(polarities),
              fmt::format("The ion mode: it selects the scans of a run and overrules what a peak list says. "
                          "auto: as the file says.{}",
                          allow_neutral ? " neutral: the list holds neutral masses." : ""));
  tool.option("sample_names", options.sample_names,
              "One name for each sample, in input order. Empty: the names in the files, or else the files' names.");
  declareTrimOptions(tool, options);
  tool.choice("spectrum_type", options.spectrum_type,
              {{"auto", SpectrumType::Auto}, {"centroid", SpectrumType::Centroid}, {"profile", SpectrumType::Profile}},
              "Whether the input holds picked peaks, or profile points that are to be centroided. "
              "auto: judged from the data.")
      .advanced();
  tool.option("series", options.series,
              "The scan series of a run to use, by their numbers in the summary. Empty: all of the best analyser.")
      .advanced();
  declareColumnOptions(tool, options);
}

}  // namespace mixtura
