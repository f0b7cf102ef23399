#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <exact4/kernel/progress.hpp>
#include <exact4/solids/solid.hpp>

// Finds the boundary of a solid from its winding numbers, without an arrangement, where no
// simplices cross. *Walls* are tetrahedra in R^4, triangles in R^3 or segments in R^2, that are
// closed when counted with their weights. Each has two weights, for two solids, and they stand for
// the union of those: a slice is the union of its limits from below and from above.
//
// Sorting the walls round each facet joins their sides into *regions*, each with one winding
// number. One ray (meshes/detail/rays.hpp) finds that of one region, and it spreads from there
// across all connected walls. A wall is *exposed* if the solid fills just one of its sides. Every
// sign is exact.
namespace exact4::detail {

/// For each of the two solids. As a wall's weights: by how much the winding numbers rise from its
/// positive side to its negative one.
struct Turns {
  int first = 0;
  int second = 0;

  void add(int factor, const Turns& other) {
    first += factor * other.first;
    second += factor * other.second;
  }
  /// Whether the fill rule can tell them from zero.
  bool count(Fill fill) const {
    return fill == Fill::nonzero ? first != 0 || second != 0 : first % 2 != 0 || second % 2 != 0;
  }
};

struct Walls {
  Mesh mesh;
  std::vector<Turns> weights;
  /// For each, any number that the caller wants carried along.
  std::vector<std::uint32_t> sources;

  std::size_t size() const { return weights.size(); }
};

/// Each with the weights 1 and 0, and its id as its source.
Walls to_walls(Mesh mesh);

/// Equal simplices become the first of them, with the sum of their weights. Those whose weights do
/// not count, or that repeat a vertex, are left out. So are equal and unused vertices.
Walls merged(const Walls& walls, Fill fill);

/// Of merged walls, those that have the solid on just one side, facing outward and with the weights
/// 1 and 0. Nothing if any is flat or two meet improperly, as they would then have to be cut.
std::optional<Walls> exposed(const Walls& walls, Fill fill, unsigned threads,
                             const Progress& progress = {});

/// The same for walls that are known to need no cutting.
Walls exposed_unchecked(const Walls& walls, Fill fill, unsigned threads);

/// Throws CrossingLimitError if more than `most` pairs of walls pass through each other. Pairs that
/// only touch or overlap cost little to cut, and do not count.
void require_few_crossings(const std::string& subject, const Mesh& walls, std::size_t most,
                           unsigned threads, const Progress& progress = {});

}  // namespace exact4::detail
