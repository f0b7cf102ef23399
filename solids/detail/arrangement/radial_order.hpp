#pragma once

#include <exact4/kernel/detail/disjoint_sets.hpp>
#include <exact4/solids/detail/arrangement/face_table.hpp>

namespace exact4::detail::arrangement {

/// Unites the sides of walls that face each other round a ridge. Each set is then a shell: a
/// connected part of a cell's boundary, seen from within the cell.
void unite_round_ridges(const Scene& scene, const FaceTable& table,
                        const std::vector<std::uint8_t>& apexes, DisjointSets& sides);

}  // namespace exact4::detail::arrangement
