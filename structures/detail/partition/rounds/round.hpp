#pragma once

#include <cstddef>
#include <vector>

#include <exact4/structures/detail/partition/rounds/tetrahedron.hpp>

namespace exact4::detail::partition {

/// The objects of one round, less those whose hyperplanes miss the root.
struct Round {
  /// Takes those from `first` up to `last` in a fixed, scattered order of all.
  Round(const Shapes& tetrahedra, const Domain& domain, std::size_t first, std::size_t last);

  std::vector<FloatTetrahedron> objects;
  /// Their ids here are positions in `objects`.
  ChartedPlanes planes;
};

}  // namespace exact4::detail::partition
