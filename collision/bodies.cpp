#include <exact4/collision/bodies.hpp>

#include <algorithm>
#include <string>
#include <vector>

#include <exact4/kernel/detail/disjoint_sets.hpp>
#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/detail/mesh_check.hpp>
#include <exact4/kernel/detail/view.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/meshes/topology.hpp>

namespace exact4 {
namespace {

void require_tetrahedra_in_space(const Shapes& shapes) {
  if (shapes.empty()) return;
  if (shapes.kind() != ShapeKind::simplex) throw ArgumentError("a body must be a simplex");
  if (shapes.points_per_shape() != 4) {
    throw ArgumentError("bodies must be tetrahedra or a mesh, but these simplices have " +
                        std::to_string(shapes.points_per_shape()) + " corners");
  }
  for (std::size_t id = 0; id < shapes.size(); ++id) {
    for (int corner = 0; corner < 4; ++corner) {
      if (detail::coordinate(detail::view(shapes, id)[corner], 3).sign() == Sign::zero) continue;
      throw ArgumentError("bodies must be 3-dimensional, but tetrahedron " + std::to_string(id) +
                          " is not at w = 0");
    }
  }
}

Mesh as_flat_tetrahedra(const Mesh& mesh) {
  const std::size_t width = mesh.corners_per_simplex;
  Mesh flat{mesh.vertices, 4, {}};
  for (std::size_t at = 0; at < mesh.corners.size(); at += width) {
    for (std::size_t k = 0; k < 4; ++k)
      flat.corners.push_back(mesh.corners[at + std::min(k, width - 1)]);
  }
  return flat;
}

/// Each is named by its first simplex.
detail::DisjointSets connected_pieces(const Mesh& mesh) {
  const std::vector<std::uint32_t> first_equal = detail::first_equal_points(mesh.vertices);
  std::vector<Id> first_user(mesh.vertices.size(), detail::none);
  detail::DisjointSets pieces(mesh.size());
  for (std::size_t at = 0; at < mesh.corners.size(); ++at) {
    const auto id = static_cast<Id>(at / mesh.corners_per_simplex);
    Id& user = first_user[first_equal[mesh.corners[at]]];
    if (user == detail::none) user = id;
    pieces.unite(user, id);
  }
  return pieces;
}

}  // namespace

void Bodies::add(const Shape& tetrahedron, const Point& velocity) {
  add_part({tetrahedron}, velocity);
}

void Bodies::add(const Mesh& mesh, const Point& velocity) {
  detail::require_valid(mesh);
  const std::size_t width = mesh.corners_per_simplex;
  const auto first = static_cast<Id>(size());
  add_part(width < 4 ? to_shapes(as_flat_tetrahedra(mesh)) : to_shapes(mesh), velocity);
  detail::DisjointSets pieces = connected_pieces(mesh);
  for (Id id = 0; id < mesh.size(); ++id) pieces_[first + id] = first + pieces.find(id);
  if ((width == 2 || width == 3) && mesh.size() > 0 && is_closed(mesh)) {
    surfaces_.push_back({first, static_cast<Id>(mesh.size()), is_oriented(mesh), width == 2});
  }
}

Simplex Bodies::tetrahedron(std::size_t body) const {
  const Shape swept = prism(body);
  return {swept.point(0), swept.point(1), swept.point(2), swept.point(3)};
}

Point Bodies::velocity(std::size_t body) const { return prism(body).point(4) - Point{0, 0, 0, 1}; }

Shape Bodies::prism(std::size_t body) const {
  if (body >= size()) throw ArgumentError("there is no body " + std::to_string(body));
  return prisms_[body];
}

void Bodies::add_part(const Shapes& tetrahedra, const Point& velocity) {
  require_tetrahedra_in_space(tetrahedra);
  if (velocity[3].sign() != Sign::zero) throw ArgumentError("a velocity must have w = 0");
  if (size() + tetrahedra.size() > std::size_t{1} << 31) {
    throw LimitError("there can be at most 2^31 bodies");
  }
  const Point direction{velocity[0], velocity[1], velocity[2], 1};
  const auto part = static_cast<Id>(size());
  for (std::size_t id = 0; id < tetrahedra.size(); ++id) {
    prisms_.push_back(Swept(tetrahedra[id], direction));
    parts_.push_back(part);
    pieces_.push_back(part);
  }
}

}  // namespace exact4
