// What the user of MixtureWorkflow chooses. The defaults are those that suit a sample of which nothing is known.
#pragma once

#include <mixtura/formula/assigner.h>
#include <mixtura/formula/library_rules.h>
#include <mixtura/io/input_options.h>

#include <optional>
#include <string>
#include <vector>

namespace mixtura::workflow {

/// How a file's peaks become one mass list for each sample.
enum class Acquisition { List, Infusion, Chromatography };

struct Settings {
  std::vector<std::string> in;
  std::string sample_table;
  std::string calibrants;
  InputOptions input;
  std::optional<Acquisition> acquisition;  ///< of all runs; found for each where empty
  double min_occurrence = 50;              ///< per cent of an infusion's scans: noise does not recur in most of them

  double max_ppm = 10;
  AssignerOptions assigner{.ions = {"auto"}};
  LibraryRules rules{.elements = {"auto"}};

  double blank_ratio = 3;  ///< the usual limit of detection
  std::string replicates;
  int min_replicates = 2;
  std::vector<std::string> ranges;

  std::string group;
  std::vector<std::string> correlate;
  std::string title = "Mixtura";

  [[nodiscard]] bool compares() const { return !group.empty() || !correlate.empty(); }
};

}  // namespace mixtura::workflow
