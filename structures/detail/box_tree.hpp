#pragma once

#include <functional>
#include <vector>

#include <exact4/structures/detail/object_blocks.hpp>

namespace exact4::detail {

/// A complete eight-way tree of boxes. It needs no pointers: level 0 holds the given boxes, and box
/// i of each further level bounds block i of the level below. The last level is one block.
struct BoxLevels {
  static constexpr std::size_t width = 8;
  static constexpr std::size_t max_levels = 11;  // For 2^33 boxes.

  BoxLevels(std::size_t count, const std::function<Box(std::size_t)>& box_of);

  std::size_t bytes() const;

  std::vector<Id> ids;  // In the order of level 0.
  std::vector<BoxBlocks> levels;
};

}  // namespace exact4::detail
