#pragma once

#include <cstddef>

#include <exact4/kernel/progress.hpp>

namespace exact4 {

/// For hull() and delaunay().
struct MeshingOptions {
  /// 0 means all. The result does not depend on it.
  unsigned threads = 0;
  /// For the simplices. Past it, a call throws MemoryLimitError.
  std::size_t max_bytes = std::size_t{4} << 30;
  /// Counts points.
  Progress progress = {};
};

}  // namespace exact4
