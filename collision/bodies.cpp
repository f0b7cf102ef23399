#include <exact4/collision/bodies.hpp>

#include <string>

#include <exact4/kernel/detail/view.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4 {
namespace {

void require_tetrahedra_in_space(const Shapes& shapes) {
  if (shapes.empty()) return;
  if (shapes.kind() != ShapeKind::simplex) throw ArgumentError("a body must be a simplex");
  if (shapes.points_per_shape() != 4) {
    throw ArgumentError("bodies must be tetrahedra, of 4 corners, but these simplices have " +
                        std::to_string(shapes.points_per_shape()));
  }
  for (std::size_t id = 0; id < shapes.size(); ++id) {
    for (int corner = 0; corner < 4; ++corner) {
      if (detail::coordinate(detail::view(shapes, id)[corner], 3).sign() == Sign::zero) continue;
      throw ArgumentError("bodies must be 3-dimensional, but tetrahedron " + std::to_string(id) +
                          " is not at w = 0");
    }
  }
}

}  // namespace

void Bodies::add(const Shape& tetrahedron, const Point& velocity) {
  add_part({tetrahedron}, velocity);
}

void Bodies::add(const Mesh& mesh, const Point& velocity) { add_part(to_shapes(mesh), velocity); }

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
  }
}

}  // namespace exact4
