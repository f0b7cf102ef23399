#pragma once

#include <exact4/structures/detail/box_tree.hpp>
#include <exact4/structures/detail/engine.hpp>
#include <exact4/structures/detail/object_blocks.hpp>
#include <exact4/structures/detail/vertex_numbers.hpp>

// The bounding volume hierarchy: the engine for objects that are small beside their scene.
//
// The objects are mapped into a FilterFrame, where floats serve, and their boxes go into a BoxTree.
// A query *opens* a block of the tree by testing its eight boxes at once: a segment or ray by the
// slab test, any other shape by its box and, once it has opened many, by hyperplanes that bound it.
// At level 0 the pair filter reads the objects' *features*, the floats that it needs of each, and
// proves most pairs to be hits or misses. The Search decides the others exactly.
//
// bvh.cpp builds. traversal.cpp has the two walks: level by level for several queries together, and
// depth first for a query that can stop early.
namespace exact4::detail {

struct Bvh final : SearchEngine {
  using Tree = BoxTree<Box, 8>;

  explicit Bvh(const Shapes& objects);

  void search(std::span<Search> searches) const override;
  std::size_t bytes() const override;
  std::span<const Id> spatial_order() const override { return tree.ids(); }

  FilterFrame frame;
  std::size_t object_points;
  Tree tree;
  FeatureBlocks features;  // In the order of the tree.
  VertexNumbers vertex_numbers;
};

}  // namespace exact4::detail
