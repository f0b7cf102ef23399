#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include <exact4/applications/slice.hpp>

namespace exact4::detail {

/// The axis nearest to the normal, which to_3d() drops. Throws ArgumentError for a zero normal.
std::size_t nearest_axis(const Point& normal);

Rational height_along(const Point& normal, const Point& point);

/// `mesh` has no two equal vertices in use and, if it has an inside, no flat pentatope or inward
/// boundary. `sources` names its simplices.
Slice section(const Mesh& mesh, std::span<const std::uint32_t> sources, bool has_inside,
              const Hyperplane& hyperplane);

}  // namespace exact4::detail
