#include <mixtura/base/text.h>
#include <mixtura/openms/ctd.h>
#include <mixtura/openms/parameter_checks.h>
#include <mixtura/openms/tool.h>
#include <mixtura/openms/topp_bridge.h>

#include <chrono>
#include <cstdio>
#include <fstream>
#include <iostream>
#include <new>

namespace mixtura {

const Paper kKairosPaper{
    "Gavard R, Jones HE, Palacio Lozano DC, et al",
    "KairosMS: a new solution for the processing of hyphenated ultrahigh resolution mass spectrometry data",
    "Anal Chem. 2020", "10.1021/acs.analchem.9b05113"};
const Paper kUltraMassExplorerPaper{
    "Leefmann T, Frickenhaus S, Koch BP",
    "UltraMassExplorer: a browser-based application for the evaluation of high-resolution mass spectrometric data",
    "Rapid Commun Mass Spectrom. 2019", "10.1002/rcm.8315"};
const Paper kKendrickFilterPaper{
    "da Silva RR, Vargas F, Ernst M, et al",
    "Computational removal of undesired mass spectral features possessing repeat units via a Kendrick mass filter",
    "J Am Soc Mass Spectrom. 2019", "10.1007/s13361-018-2069-9"};
const Paper kConstellationPaper{
    "Letourneau DR, August DD, Volmer DA",
    "New algorithms demonstrate untargeted detection of chemically meaningful changing units and formula assignment "
    "for HRMS data of polymeric mixtures in the open-source constellation web application",
    "J Cheminform. 2023", "10.1186/s13321-023-00680-5"};

namespace {

using Kind = Parameter::Kind;

constexpr int kUnknownError = 8;

/// Prints at most one line every two seconds, and none for quick work.
auto progressPrinter() {
  using Clock = std::chrono::steady_clock;
  return [last = Clock::now()](std::string_view step, std::size_t done, std::size_t total) mutable {
    if (Clock::now() - last < std::chrono::seconds(2)) return;
    last = Clock::now();
    std::cout << step << ": " << (total > 0 ? fmt::format("{}%", 100 * done / total) : std::to_string(done)) << '\n'
              << std::flush;
  };
}

/// Runs `action` and turns what it throws into a message and an exit code.
int guarded(const std::function<void()>& action, std::string& message) {
  try {
    action();
    return 0;
  } catch (const Error& error) {
    message = fmt::format("Error: {}\n", error.what());
    return static_cast<int>(error.fault());
  } catch (const std::bad_alloc&) {
    message = "Error: Out of memory. Give the tool more memory, or less data at a time.\n";
  } catch (const std::exception& error) {
    message = fmt::format("Error: Unexpected failure: {}\n", error.what());
  }
  return kUnknownError;
}

}  // namespace

std::string Parameter::valueText() const {
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  if (const auto* list = std::get_if<std::vector<std::string>>(&value)) return join(*list, " ");
  if (const auto* integer = std::get_if<int>(&value)) return std::to_string(*integer);
  if (const auto* number = std::get_if<double>(&value)) return fmt::format("{}", *number);
  return std::get<bool>(value) ? "true" : "false";
}

Parameter& Tool::declare(Kind kind, std::string name, Parameter::Value value, std::string description) {
  return parameters_.emplace_back(Parameter{kind, std::move(name), std::move(description), std::move(value)});
}

template <class T>
Parameter& Tool::bind(Kind kind, std::string name, T& variable, std::string description) {
  Parameter& parameter = declare(kind, std::move(name), variable, std::move(description));
  parameter.assign = [&variable](const Parameter::Value& given) { variable = std::get<T>(given); };
  return parameter;
}

Parameter& Tool::input(std::string name, std::string& path, Formats formats, std::string description) {
  Parameter& parameter = bind(Kind::Input, std::move(name), path, std::move(description));
  parameter.allowed = std::move(formats);
  return parameter;
}

Parameter& Tool::input(std::string name, std::vector<std::string>& paths, Formats formats, std::string description) {
  Parameter& parameter = bind(Kind::InputList, std::move(name), paths, std::move(description));
  parameter.allowed = std::move(formats);
  return parameter;
}

Parameter& Tool::output(std::string name, Output& output, Formats formats, std::string description) {
  Parameter& parameter = declare(Kind::Output, std::move(name), std::string(), std::move(description));
  parameter.allowed = std::move(formats);
  parameter.assign = [&output, &parameter](const Parameter::Value& given) {
    const auto& path = std::get<std::string>(given);
    if (path.empty()) return;
    output.format_ = outputFormat(parameter);
    output.file_ = std::make_unique<OutputFile>(path);
  };
  outputs_.push_back(&output);
  return parameter;
}

Parameter& Tool::option(std::string name, int& value, std::string description) {
  return bind(Kind::Integer, std::move(name), value, std::move(description));
}

Parameter& Tool::option(std::string name, double& value, std::string description) {
  return bind(Kind::Number, std::move(name), value, std::move(description));
}

Parameter& Tool::option(std::string name, std::string& value, std::string description) {
  return bind(Kind::Text, std::move(name), value, std::move(description));
}

Parameter& Tool::option(std::string name, std::vector<std::string>& values, std::string description) {
  return bind(Kind::TextList, std::move(name), values, std::move(description));
}

Parameter& Tool::option(std::string name, std::optional<double>& value, double unset, std::string description) {
  Parameter& parameter = declare(Kind::Number, std::move(name), value.value_or(unset), std::move(description));
  parameter.assign = [&value, unset](const Parameter::Value& given) {
    value = std::get<double>(given) == unset ? std::nullopt : std::optional(std::get<double>(given));
  };
  return parameter;
}

Parameter& Tool::option(std::string name, bool& value, std::string description) {
  if (value) return choice(std::move(name), value, {{"true", true}, {"false", false}}, std::move(description));
  return bind(Kind::Flag, std::move(name), value, std::move(description));
}

void Tool::execute(const std::function<void(Report&)>& work, Report& report) {
  for (const Parameter& parameter : parameters_) parameter.assign(parameter.value);
  work(report);
  std::vector<OutputFile*> files;
  for (const Output* output : outputs_) {
    if (*output) files.push_back(output->file_.get());
  }
  OutputFile::commit(files);
  for (const OutputFile* file : files) report.note("Wrote {}", file->target());
}

int Tool::run(int argc, const char** argv, const std::function<void(Report&)>& work) {
  std::string error;
  for (int i = 1; i + 1 < argc; ++i) {
    if (std::string_view(argv[i]) != "-write_ctd") continue;
    const int code = guarded([&] { writeCtd(*this, argv[i + 1]); }, error);
    std::fputs(error.c_str(), stderr);
    return code;
  }

  return runAsToppTool(info_, parameters_, argc, argv, [&](const ToppSettings& settings) {
    Report report;
    if (settings.show_progress) report.on_progress = progressPrinter();
    std::ofstream log;
    const int code = guarded(
        [&] {
          checkParameters(parameters_, settings);
          if (!settings.log.empty()) log.open(settings.log, std::ios::app);
          execute(work, report);
        },
        error);
    for (Output* output : outputs_) output->file_.reset();

    std::string summary;
    for (const std::string& note : report.notes) summary += note + "\n";
    for (const std::string& warning : report.warnings) summary += "Warning: " + warning + "\n";
    std::cout << summary << std::flush;  // the bridge sends this to stderr where an output takes stdout
    std::fputs(error.c_str(), stderr);
    log << summary << error;
    return code;
  });
}

}  // namespace mixtura
