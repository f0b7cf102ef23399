#pragma once

#include <cstddef>

#include <exact4/kernel/detail/interrupt_access.hpp>
#include <exact4/kernel/progress.hpp>

namespace exact4::detail {

/// Tells how far a reader has come, and lets it be cancelled, after each mebibyte.
class ReadProgress {
 public:
  void reach(std::size_t position, std::size_t size, const Progress& progress) {
    if (position - last_reported_ < std::size_t{1} << 20) return;
    last_reported_ = position;
    InterruptAccess::poll();
    if (progress) progress(position, size);
  }

 private:
  std::size_t last_reported_ = 0;
};

}  // namespace exact4::detail
