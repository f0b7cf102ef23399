#pragma once

#include <cstddef>

namespace exact4::test {

/// What a test may set in the stand-in for CUDA's driver, and read from it.
struct DriverControls {
  std::size_t capacity = std::size_t{1} << 32;
  std::size_t used = 0;
  /// So many more allocations, copies and launches succeed, and the next fails. Negative for never.
  long calls_to_failure = -1;
  std::size_t launches = 0;
  std::size_t downloaded = 0;
};

}  // namespace exact4::test
