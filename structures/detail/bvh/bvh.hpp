#pragma once

#include <exact4/structures/detail/box_tree.hpp>
#include <exact4/structures/detail/engine.hpp>
#include <exact4/structures/detail/object_blocks.hpp>
#include <exact4/structures/detail/vertex_numbers.hpp>

namespace exact4::detail {

/// A tree of the objects' boxes, with their features in the order of its leaves.
struct Bvh final : SearchEngine {
  explicit Bvh(const Shapes& objects);

  void search(std::span<Search> searches) const override;
  std::size_t bytes() const override;
  std::span<const Id> spatial_order() const override { return tree.ids; }

  FilterFrame frame;
  std::size_t object_points;
  BoxLevels tree;
  FeatureBlocks features;
  VertexNumbers vertex_numbers;
};

}  // namespace exact4::detail
