#pragma once

#include <array>
#include <span>
#include <vector>

#include <exact4/structures/index.hpp>

namespace exact4::detail {

/// What some simplices come to, each once and with ascending ids. MovingMesh has the terms.
struct Primitives {
  /// `corners` are the ids of points, edges or triangles, `width` to each.
  static Primitives of(std::size_t vertex_count, std::span<const Id> corners, std::size_t width,
                       std::span<const Id> more_edges = {});

  /// Those with a vertex that is not static, and the others. `is_static` may be empty.
  std::array<Primitives, 2> split(const std::vector<char>& is_static) &&;

  /// Those with one, two or three corners.
  const std::vector<Id>& with_corners(std::size_t count) const { return lists[count - 1]; }

  /// The vertices; the edges, of faces and rods alike; and the *targets*, which are what a
  /// vertex can hit: the faces, each rod as `a b b`, and each particle as `a a a`.
  std::array<std::vector<Id>, 3> lists;
};

}  // namespace exact4::detail
