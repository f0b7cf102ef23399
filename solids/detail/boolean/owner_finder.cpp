#include <exact4/solids/detail/boolean/owner_finder.hpp>

#include <utility>

#include <exact4/kernel/detail/polling.hpp>
#include <exact4/meshes/detail/filling/ensure.hpp>
#include <exact4/meshes/detail/filling/tet_mesh.hpp>

namespace exact4::detail::meshing {

Cover::Cover(Frame& frame, const Projection& project, const Mesh& tetrahedra,
             std::span<const Id> owners)
    : frame_(frame), probe_(frame.add(frame.exact(0))) {
  for (const Id id : owners) {
    Owner owner{id, {}, {}, {}};
    for (std::size_t k = 0; k < 4; ++k) {
      owner.corners[k] = frame.add(project(to_homogeneous(Corners(tetrahedra, id)[k])));
    }
    if (frame.orientation(owner.corners) == Sign::negative) {
      std::swap(owner.corners[0], owner.corners[1]);
    }
    for (int axis = 0; axis < 3; ++axis) {
      const auto along = [&](Vertex corner) { return frame.near(corner)[axis]; };
      const auto [lowest, highest] = std::ranges::minmax(owner.corners, {}, along);
      owner.low[axis] = along(lowest) - 2 * Frame::tolerance;
      owner.high[axis] = along(highest) + 2 * Frame::tolerance;
    }
    owners_.push_back(owner);
  }
}

Id Cover::owner_of(const Tetrahedron& tetrahedron) {
  InterruptAccess::poll();
  frame_.move(probe_, frame_.middle(tetrahedron));
  for (std::size_t tried = 1; !holds_probe(owners_[last_found_]); ++tried) {
    ensure(tried < owners_.size(), "the owners cover their patch");
    if (++last_found_ == owners_.size()) last_found_ = 0;
  }
  return owners_[last_found_].id;
}

bool Cover::holds_probe(const Owner& owner) const {
  for (int axis = 0; axis < 3; ++axis) {
    const double x = frame_.near(probe_)[axis];
    if (x < owner.low[axis] || x > owner.high[axis]) return false;
  }
  return std::ranges::none_of(owner.corners, [&](Vertex corner) {
    return frame_.orientation(replaced(owner.corners, corner, probe_)) == Sign::negative;
  });
}

}  // namespace exact4::detail::meshing
