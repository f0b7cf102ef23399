#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>

namespace exact4::detail {

/// While it lives, what this thread counts with count_placements() goes to one total. So does the
/// count of the parallel loops that it starts. That way no build needs to be told whose it is.
class PlacementScope {
 public:
  using Total = std::atomic<std::uint64_t>;

  /// Null counts nothing.
  explicit PlacementScope(Total* total);
  PlacementScope(const PlacementScope&) = delete;
  PlacementScope& operator=(const PlacementScope&) = delete;
  ~PlacementScope();

  static Total* current();

 private:
  friend void count_placements(std::size_t count);

  Total* total_;
  PlacementScope* outer_;
  std::uint64_t count_ = 0;
};

/// So many objects or queries are each put in a cell, or set against one.
void count_placements(std::size_t count);

}  // namespace exact4::detail
