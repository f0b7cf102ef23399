#pragma once

#include <vector>

#include <exact4/structures/detail/engine.hpp>
#include <exact4/structures/detail/object_blocks.hpp>
#include <exact4/structures/detail/vertex_numbers.hpp>

namespace exact4::detail {

/// A complete eight-way tree of boxes. It needs no pointers: level 0 holds the objects' own boxes,
/// and box i of each further level bounds block i of the level below. The last level is one block.
struct Bvh final : SearchEngine {
  static constexpr std::size_t width = 8;
  static constexpr std::size_t max_levels = 11;  // For 2^33 objects.

  explicit Bvh(const Shapes& objects);

  void search(std::span<Search> searches) const override;
  std::size_t bytes() const override;
  std::span<const Id> spatial_order() const override { return ids; }

  Frame frame;
  std::size_t object_points;
  std::vector<Id> ids;  // The objects in the order of level 0.
  std::vector<BoxBlocks> levels;
  FeatureBlocks features;
  VertexNumbers vertex_numbers;
};

}  // namespace exact4::detail
