#pragma once

#include <cstddef>
#include <vector>

#include <exact4/structures/detail/partition/rounds/tetrahedron.hpp>

// Prepares the tetrahedra that a batch of first hits takes together; see first_hits.hpp.
namespace exact4::detail::partition {

/// Starts loading its 16 coordinates. GCC would drop a call that only prefetches.
[[gnu::always_inline]] inline void fetch_tetrahedron(const Shapes& tetrahedra, std::size_t id) {
  const double* const coordinates = view(tetrahedra, id).nearest;
  for (const int offset : {0, 8, 15}) __builtin_prefetch(coordinates + offset);
}

/// The objects of one round, less those whose hyperplanes miss the root.
struct Round {
  /// Takes those from `first` up to `last` in a fixed, scattered order of all.
  Round(const Shapes& tetrahedra, const Domain& domain, std::size_t first, std::size_t last);

  std::vector<FloatTetrahedron> objects;
  /// Their ids here are positions in `objects`.
  ChartedPlanes planes;
};

}  // namespace exact4::detail::partition
