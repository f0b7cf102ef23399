#include <exact4/solids/detail/space.hpp>

#include <algorithm>
#include <array>

#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/detail/view.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/meshes/detail/faces.hpp>
#include <exact4/predicates/detail/axes_in_use.hpp>

namespace exact4::detail {

void require_space(int space) {
  if (space < 2 || space > 4) {
    throw ArgumentError("the dimension must be 2, 3 or 4, not " + std::to_string(space));
  }
}

bool is_within(const Point& point, int space) { return axes_in_use(view(point)) <= space; }

bool is_within(const Mesh& mesh, int space) {
  return space == 4 || std::ranges::all_of(mesh.corners, [&](std::uint32_t corner) {
           return is_within(mesh.vertices[corner], space);
         });
}

void require_within(const Shapes& shapes, int space, const std::string& noun) {
  for (std::size_t id = 0; id < shapes.size() && space < 4; ++id) {
    const ShapeView shape = view(shapes, id);
    for (int k = 0; k < shape.size; ++k) {
      if (axes_in_use(shape[k]) <= space) continue;
      throw ArgumentError(
          noun + ' ' + std::to_string(id) +
          (space == 3 ? " is not in R^3, at w = 0" : " is not in R^2, at z = w = 0"));
    }
  }
}

std::string simplex_noun(std::size_t corners) {
  return std::array{"point", "segment", "triangle", "tetrahedron", "pentatope"}.at(corners - 1);
}

std::string simplices_noun(std::size_t corners) {
  return corners == 4 ? "tetrahedra" : simplex_noun(corners) + 's';
}

Skin outer_facets(const Mesh& simplices) {
  const std::size_t width = simplices.corners_per_simplex;
  // A flat simplex covers nothing, and its facets add up to nothing.
  Mesh solid{simplices.vertices, width, {}};
  std::vector<std::uint32_t> ids;
  std::vector<bool> is_negative;
  const std::vector<Sign> signs = filling_signs(simplices);
  for (std::uint32_t id = 0; id < simplices.size(); ++id) {
    const Sign sign = signs[id];
    if (sign == Sign::zero) continue;
    ids.push_back(id);
    is_negative.push_back(sign == Sign::negative);
    for (std::size_t k = 0; k < width; ++k)
      solid.corners.push_back(simplices.corners[width * id + k]);
  }
  const Faces facets = Faces::facets(solid);
  const std::vector<std::uint32_t> kept = facets.uncancelled(Cancelling::if_opposed, is_negative);
  Skin skin{facets.extract(kept), std::vector<std::uint32_t>(kept.size())};
  for (std::size_t id = 0; id < kept.size(); ++id) {
    const std::uint32_t simplex = facets.simplex(kept[id]);
    if (facets.is_backward(kept[id]) != is_negative[simplex]) reverse_simplex(skin.mesh, id);
    skin.sources[id] = ids[simplex];
  }
  return skin;
}

}  // namespace exact4::detail
