#pragma once

#include <exact4/structures/detail/engine.hpp>
#include <exact4/structures/detail/object_blocks.hpp>

namespace exact4::detail {

/// All objects in their own order, in blocks as wide as the widest vectors.
struct Scan final : SearchEngine {
  static constexpr std::size_t width = 16;

  explicit Scan(const Shapes& objects);

  void search(std::span<Search> searches) const override;
  std::size_t bytes() const override { return boxes.bytes() + features.bytes(); }

  FilterFrame frame;
  std::size_t object_points;
  BoxBlocks<Box, width> boxes;
  FeatureBlocks features;
};

}  // namespace exact4::detail
