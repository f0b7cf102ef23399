#pragma once

#include <atomic>
#include <cstddef>
#include <string>

#include <exact4/solids/arrangement.hpp>

namespace exact4::detail::arrangement {

/// The memory that a build has taken or is bound to take, over all its threads.
class MemoryLimit {
 public:
  explicit MemoryLimit(std::size_t max_bytes) : max_bytes_(max_bytes) {}

  void take(std::size_t bytes) {
    if (taken_.fetch_add(bytes, std::memory_order_relaxed) + bytes <= max_bytes_) return;
    constexpr std::size_t mebibyte = std::size_t{1} << 20;
    throw MemoryLimitError("the result needs more than the memory limit of " +
                           (max_bytes_ % mebibyte == 0
                                ? std::to_string(max_bytes_ / mebibyte) + " MiB"
                                : std::to_string(max_bytes_) + " bytes"));
  }
  void give_back(std::size_t bytes) { taken_.fetch_sub(bytes, std::memory_order_relaxed); }

 private:
  std::size_t max_bytes_;
  std::atomic<std::size_t> taken_ = 0;
};

}  // namespace exact4::detail::arrangement
