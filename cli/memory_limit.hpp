#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include <cli/flags.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4::cli {

/// --max-memory, for each command whose result can be far larger than its input.
inline void declare_memory_flag(Flags& flags, std::size_t& max_bytes) {
  flags.natural(
      "--max-memory", "MIB", std::uint64_t{1} << 40,
      [&max_bytes](std::uint64_t mebibytes) { max_bytes = mebibytes << 20; },
      "Stop if the result needs more (default: " + std::to_string(max_bytes >> 20) + ")");
}

[[noreturn]] inline void fail_naming_memory_flag(const MemoryLimitError& error) {
  throw LimitError(error.what() + std::string("; --max-memory raises it"));
}

}  // namespace exact4::cli
