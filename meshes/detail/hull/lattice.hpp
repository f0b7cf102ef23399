#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include <exact4/kernel/detail/flat_lists.hpp>

namespace exact4::detail::convex {

/// A face of a polytope, as its vertices in ascending order.
using VertexList = std::span<const std::uint32_t>;

/// For ascending lists, of which the first may be far longer.
inline bool holds_all(VertexList list, VertexList items) {
  return items.size() <= list.size() && std::ranges::all_of(items, [&](std::uint32_t item) {
           return std::ranges::binary_search(list, item);
         });
}

/// For each value below `count`, the lists that have it.
FlatLists transposed(const FlatLists& lists, std::size_t count);

/// The faces of a convex polytope, from the vertices of its facets alone.
class Lattice {
 public:
  Lattice(const FlatLists& facets, std::size_t vertex_count)
      : facets_at_(transposed(facets, vertex_count)) {}

  /// Of a face of dimension 2 or more, in lexicographic order.
  FlatLists facets_of(VertexList face, std::size_t dimension) const;

  /// The vertices of a polygon in order round it, from the least.
  std::vector<std::uint32_t> ring(VertexList polygon) const;

  /// Cuts a face into simplices, as a cone from its least vertex over the facets that lack it,
  /// which are cut likewise. Appends each, after the `apexes` of the cones so far.
  void pull(VertexList face, std::size_t dimension, std::vector<std::uint32_t>& apexes,
            std::vector<std::uint32_t>& corners) const;

 private:
  FlatLists facets_at_;
};

}  // namespace exact4::detail::convex
