#pragma once

#include <cstddef>
#include <string>

#include <exact4/kernel/error.hpp>

namespace exact4::detail {

[[noreturn]] inline void fail_at_memory_cap(std::size_t max_bytes) {
  constexpr std::size_t mebibyte = std::size_t{1} << 20;
  throw MemoryLimitError("the result needs more than the memory limit of " +
                         (max_bytes % mebibyte == 0 ? std::to_string(max_bytes / mebibyte) + " MiB"
                                                    : std::to_string(max_bytes) + " bytes"));
}

}  // namespace exact4::detail
