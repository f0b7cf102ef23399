#pragma once

#include <optional>

#include <exact4/kernel/mesh.hpp>

namespace exact4::detail {

/// The outward boundary of the points that closed tetrahedra enclose an odd number of times.
/// Nothing if tetrahedra intersect improperly, as they would then have to be cut.
std::optional<Mesh> orient_even_odd(const Mesh& closed, unsigned threads);

}  // namespace exact4::detail
