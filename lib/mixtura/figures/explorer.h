// From tables to the explorer page, as MixtureExplorer and MixtureWorkflow both do it.
#pragma once

#include <mixtura/figures/page.h>
#include <mixtura/figures/study.h>

namespace mixtura::figures {

struct ExplorerOptions {
  ReadOptions reading;
  DesignOptions design;
  PageOptions page;
};

void writeExplorer(const std::vector<std::string>& paths, ExplorerOptions options, const OutputFile& file,
                   Report& report);

}  // namespace mixtura::figures
