#include <exact4/solids/detail/boolean/owner_finder.hpp>

#include <utility>

#include <exact4/kernel/detail/polling.hpp>
#include <exact4/meshes/detail/corners.hpp>
#include <exact4/meshes/detail/filling/ensure.hpp>
#include <exact4/meshes/detail/filling/tet_mesh.hpp>

namespace exact4::detail::meshing {

OwnerFinder::OwnerFinder(VertexTable& points,
                         const std::function<Homogeneous<3>(const Point&)>& project,
                         const Mesh& tetrahedra, std::span<const Id> owners, Vertex above)
    : points_(points),
      width_(tetrahedra.corners_per_simplex),
      sample_(points.add(points.exact(0))) {
  for (const Id id : owners) {
    Owner owner{id, {}, {}, {}};
    for (std::size_t k = 0; k < 4; ++k) {
      owner.corners[k] = k < width_ ? points.add(project(Corners(tetrahedra, id)[k])) : above;
    }
    if (points.orientation(owner.corners) == Sign::negative) {
      std::swap(owner.corners[0], owner.corners[1]);
    }
    for (int axis = 0; axis < 3; ++axis) {
      const auto along = [&](Vertex corner) { return points.near(corner)[axis]; };
      const auto [lowest, highest] =
          std::ranges::minmax(std::span(owner.corners).first(width_), {}, along);
      owner.low[axis] = along(lowest) - 2 * VertexTable::tolerance;
      owner.high[axis] = along(highest) + 2 * VertexTable::tolerance;
    }
    owners_.push_back(owner);
  }
}

Id OwnerFinder::owner_of(const Tetrahedron& tetrahedron) {
  InterruptAccess::poll();
  points_.move(sample_, points_.middle(std::span(tetrahedron).first(width_)));
  for (std::size_t tried = 1; !holds_sample(owners_[last_found_]); ++tried) {
    filling::ensure(tried < owners_.size(), "the owners cover their patch");
    if (++last_found_ == owners_.size()) last_found_ = 0;
  }
  return owners_[last_found_].id;
}

bool OwnerFinder::holds_sample(const Owner& owner) const {
  for (int axis = 0; axis < 3; ++axis) {
    const double x = points_.near(sample_)[axis];
    if (x < owner.low[axis] || x > owner.high[axis]) return false;
  }
  return std::ranges::none_of(std::span(owner.corners).first(width_), [&](Vertex corner) {
    return points_.orientation(filling::replaced(owner.corners, corner, sample_)) == Sign::negative;
  });
}

}  // namespace exact4::detail::meshing
