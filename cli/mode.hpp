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
std::vector<std::pair<std::string, Target>> modes_up_to(Mode last) {
  std::vector<std::pair<std::string, Target>> modes;
  for (const char* word : {"detect", "count", "report", "first", "hits"}) {
    const auto next = static_cast<Mode>(modes.size());
    if (next <= last) modes.emplace_back(word, next);
  }
  return modes;
}

template <class Target>
void declare_mode_flag(Flags& flags, Target& mode, Mode last,
                       const std::string& help = "What to print (default: report)") {
  flags.choice("--mode", mode, modes_up_to<Target>(last), help);
}

}  // namespace exact4::cli
