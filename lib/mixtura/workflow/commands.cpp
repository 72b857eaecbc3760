#include <mixtura/workflow/commands.h>
#include <mixtura/workflow/mass_lists.h>

#include <algorithm>
#include <cctype>
#include <deque>

namespace mixtura::workflow {
namespace {

using Words = std::vector<std::string>;

std::string shellWord(std::string_view word) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 ||
           std::string_view("_-+./=:,").find(static_cast<char>(letter)) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return std::string(word);
  std::string quoted = "'";
  for (const char letter : word) letter == '\'' ? quoted += "'\\''" : quoted += letter;
  return quoted + "'";
}

class Command {
 public:
  explicit Command(std::string tool) : line_(std::move(tool)) {}

  /// A flag without values is left out.
  Command& list(std::string_view flag, const Words& values) {
    if (!values.empty()) line_ += fmt::format(" -{}", flag);
    for (const std::string& value : values) line_ += " " + shellWord(value);
    return *this;
  }

  Command& text(std::string_view flag, const std::string& value) { return value.empty() ? *this : list(flag, {value}); }
  Command& number(std::string_view flag, double value) { return text(flag, fmt::format("{}", value)); }

  Command& on(std::string_view flag) {
    line_ += fmt::format(" -{}", flag);
    return *this;
  }

  Command& with(const std::vector<Parameter>& flags) {
    for (const Parameter& flag : flags) {
      if (flag.kind == Parameter::Kind::Flag) {
        on(flag.name);
      } else if (flag.kind == Parameter::Kind::TextList) {
        list(flag.name, std::get<Words>(flag.value));
      } else {
        text(flag.name, flag.valueText());
      }
    }
    return *this;
  }

  [[nodiscard]] const std::string& line() const { return line_; }

 private:
  std::string line_;
};

/// A name that starts with a dash would be taken for a flag.
std::string asArgument(const std::string& path) {
  return path.starts_with('-') ? "./" + path : path;
}

class Script {
 public:
  Script(const StudyPlan& plan, const Settings& settings, const SharedFlags& shared)
      : plan_(plan), settings_(settings), shared_(shared), sheet_(asArgument(settings.sample_table)) {}

  std::string write() {
    for (auto file = plan_.files.begin(); file != plan_.files.end();) {
      const auto differs = [&](const PlannedFile& other) { return other.acquisition != file->acquisition; };
      const bool is_separated = file->acquisition == Acquisition::Chromatography;
      const auto end = is_separated ? file + 1 : std::find_if(file, plan_.files.end(), differs);
      lists_.push_back(fmt::format("peaks_{}.tsv", lists_.size() + 1));
      is_separated ? linkScans(*file) : import({file, end});
      file = end;
    }
    assign();
    evaluate();
    std::string text;
    for (const Command& command : commands_) text += command.line() + "\n";
    return text;
  }

 private:
  Command& add(std::string tool, const Words& in, const std::string& out) {
    return commands_.emplace_back(std::move(tool)).list("in", in).text("out", out);
  }

  void import(std::span<const PlannedFile> files) {
    Words paths;
    Words names;
    for (const PlannedFile& file : files) {
      paths.push_back(asArgument(file.path));
      names.insert(names.end(), file.samples.begin(), file.samples.end());
    }
    Command& command = add("PeakListImporter", paths, lists_.back()).with(shared_.reading);
    if (std::ranges::any_of(files, &PlannedFile::is_renamed)) command.list("sample_names", names);
    if (files.front().acquisition == Acquisition::Infusion) {
      command.on("average").number("min_occurrence", settings_.min_occurrence);
    }
  }

  void linkScans(const PlannedFile& file) {
    const auto table = [&](std::string_view name) {
      return on_page_.emplace_back(fmt::format("{}_{}.tsv", name, lists_.size()));
    };
    const std::string run = fmt::format("run_{}.mzML", lists_.size());
    Command& correct = add("SpaceChargeRecalibrator", {asArgument(file.path)}, run);
    correct.with(shared_.reading).list("sample_names", file.samples);
    if (pageShowsScans(plan_)) correct.text("out_shifts", table("shifts"));

    // The corrected run is trimmed, but still has the other polarity and series.
    std::vector<Parameter> choice = shared_.reading;
    std::erase_if(choice, [](const Parameter& flag) { return flag.name != "polarity" && flag.name != "series"; });
    Command& link = add("EICBuilder", {run}, lists_.back()).with(choice).list("sample_names", file.samples);
    if (!pageShowsScans(plan_)) return;
    for (const std::string name : {"points", "tic", "distances"}) link.text("out_" + name, table(name));
  }

  void assign() {
    add("MassListCalibrator", lists_, "calibrated.tsv")
        .text("out_residuals", on_page_.emplace_back("residuals.tsv"))
        .text("calibrants", asArgument(settings_.calibrants))
        .list("ions", settings_.assigner.ions)
        .number("max_ppm", settings_.max_ppm);
    Command& assigner = add("FormulaAssigner", {"calibrated.tsv"}, "formulas.tsv")
                            .text("out_unassigned", "unassigned.tsv")
                            .list("ions", settings_.assigner.ions)
                            .with(shared_.library)
                            .number("max_q", plan_.max_q_of_assigner);
    if (settings_.assigner.ppm) assigner.number("ppm", *settings_.assigner.ppm);

    Words ranges;
    for (const ColumnRange& range : plan_.filter.ranges) ranges.push_back(range.toString());
    Command& filter = add("FormulaFilter", {"formulas.tsv"}, "filtered.tsv").text("in_samples", sheet_);
    if (plan_.hasBlanks()) filter.number("blank_ratio", settings_.blank_ratio);
    if (!settings_.replicates.empty()) {
      filter.text("replicates", settings_.replicates).number("min_replicates", settings_.min_replicates);
    }
    filter.list("ranges", ranges).text("normalization", "sum");
    add("FormulaAnnotator", {"filtered.tsv"}, on_page_.front());
  }

  void evaluate() {
    const Words assignments{on_page_.front()};
    add("MixtureStatistics", assignments, on_page_.emplace_back("statistics.tsv")).text("in_samples", sheet_);
    if (settings_.compares()) {
      add("GroupComparison", assignments, on_page_.emplace_back("differences.tsv"))
          .text("out_tests", "tests.tsv")
          .text("in_samples", sheet_)
          .text("group", settings_.group)
          .list("correlate", settings_.correlate);
    }
    add("MixtureExplorer", on_page_, "explorer.html")
        .text("in_samples", sheet_)
        .text("group", settings_.group)
        .text("title", settings_.title);
  }

  const StudyPlan& plan_;
  const Settings& settings_;
  const SharedFlags& shared_;
  std::string sheet_;
  std::deque<Command> commands_;
  Words lists_;
  Words on_page_{"assignments.tsv"};
};

}  // namespace

std::string equivalentCommands(const StudyPlan& plan, const Settings& settings, const SharedFlags& shared) {
  return Script(plan, settings, shared).write();
}

}  // namespace mixtura::workflow
