#include <exact4/solids/extrude.hpp>

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/meshes/detail/prisms.hpp>
#include <exact4/solids/boolean.hpp>
#include <exact4/solids/detail/space.hpp>

namespace exact4 {
namespace {

/// The point moved along the first axis that the solid lacks.
Point lifted(const Solid& solid, const Point& point, const Rational& height) {
  if (solid.dimension() == 2) return {point[0], point[1], height, 0};
  return {point[0], point[1], point[2], height};
}

/// The shifts ascend on that axis.
Mesh moved_along(const Solid& solid, std::span<const Point> shifts,
                 const ArrangementOptions& options, const Progress& progress) {
  if (solid.dimension() == 4 && solid.tetrahedra().size() > 0)
    throw ArgumentError("expected a solid of R^3 or R^2, but this is one of R^4");
  // Merging replaces the fans of thin triangles in flat faces, which are hard to fill.
  const Mesh surface =
      Overlay({solid}, options, progress).combine(Operation::unite, Merge::all, progress).mesh;
  const std::size_t stride = surface.vertices.size();
  if (stride * shifts.size() >> 31 != 0)
    throw LimitError("the frames together must have fewer than 2^31 vertices");
  Mesh swept{{}, solid.dimension() == 2 ? 3U : 4U, {}};
  swept.vertices.reserve(stride * shifts.size());
  for (const Point& shift : shifts) {
    for (const Point& vertex : surface.vertices) {
      detail::poll_now_and_then(swept.vertices.size());
      swept.vertices.push_back(vertex + shift);
    }
  }
  const std::vector<std::uint32_t> sides = detail::cut_prisms(surface);
  for (std::size_t step = 0; step + 1 < shifts.size(); ++step) {
    for (const std::uint32_t corner : sides)
      swept.corners.push_back(static_cast<std::uint32_t>(step * stride + corner));
  }
  const Mesh cap = detail::cap_of_clean(surface);
  add_cap(cap, detail::End::first, shifts.front(), 0, stride, swept);
  add_cap(cap, detail::End::last, shifts.back(), stride * (shifts.size() - 1), stride, swept);
  return swept;
}

}  // namespace

Mesh extrude(const Solid& solid, const Rational& from, const Rational& to,
             const ArrangementOptions& options, const Progress& progress) {
  if (from == to) throw ArgumentError("the ends of an extrusion must differ");
  const std::array shifts{lifted(solid, {}, std::min(from, to)),
                          lifted(solid, {}, std::max(from, to))};
  return moved_along(solid, shifts, options, progress);
}

Mesh sweep(const Solid& solid, std::span<const Point> path, const ArrangementOptions& options,
           const Progress& progress) {
  if (path.size() < 2) throw ArgumentError("a path needs at least two points");
  std::vector<Point> shifts;
  shifts.reserve(path.size());
  for (const Point& shift : path) {
    if (!detail::is_within(shift, solid.dimension() == 2 ? 2 : 3))
      throw ArgumentError("a path must lie in the space of its solid");
    shifts.push_back(lifted(solid, shift, shifts.size()));
  }
  return moved_along(solid, shifts, options, progress);
}

}  // namespace exact4
