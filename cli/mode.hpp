#pragma once

#include <string>
#include <utility>
#include <vector>

#include <cli/flags.hpp>
#include <exact4/judge/problem.hpp>

namespace exact4::cli {

/// Each command has these up to some last one.
using Mode = AnswerMode;

/// `Target` is a Mode, or an optional one.
template <class Target>
void declare_mode_flag(Flags& flags, Target& mode, Mode last,
                       const std::string& help = "What to print (default: report)") {
  std::vector<std::pair<std::string, Target>> modes;
  for (const char* word : {"detect", "count", "report", "first", "hits"}) {
    const auto next = static_cast<Mode>(modes.size());
    if (next <= last) modes.emplace_back(word, next);
  }
  flags.choice("--mode", mode, modes, help);
}

}  // namespace exact4::cli
