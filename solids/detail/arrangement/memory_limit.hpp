#pragma once

#include <atomic>
#include <cstddef>

#include <exact4/kernel/detail/memory_cap.hpp>

namespace exact4::detail::arrangement {

/// The memory that a build has taken or is bound to take, over all its threads.
class MemoryLimit {
 public:
  explicit MemoryLimit(std::size_t max_bytes) : max_bytes_(max_bytes) {}

  void take(std::size_t bytes) {
    if (taken_.fetch_add(bytes, std::memory_order_relaxed) + bytes > max_bytes_)
      fail_at_memory_cap(max_bytes_);
  }

  void give_back(std::size_t bytes) { taken_.fetch_sub(bytes, std::memory_order_relaxed); }

 private:
  std::size_t max_bytes_;
  std::atomic<std::size_t> taken_ = 0;
};

}  // namespace exact4::detail::arrangement
