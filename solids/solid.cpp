#include <exact4/solids/solid.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <sstream>
#include <utility>

#include <exact4/kernel/detail/mesh_check.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/meshes/detail/faces.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/solids/detail/space.hpp>

namespace exact4 {
namespace {

/// So that the user can search the file for it.
std::string as_in_tables(const Rational& value) {
  if (!value.is_double()) return value.to_string();
  std::array<char, 32> text{};
  return {text.data(),
          std::to_chars(text.data(), text.data() + text.size(), value.to_double()).ptr};
}

void require_closed(const detail::Faces& facets, const std::vector<int>& net_signs,
                    std::size_t space) {
  std::vector<std::uint32_t> open;
  for (std::uint32_t use = 0; use < net_signs.size(); ++use) {
    if (net_signs[use] % 2 != 0) open.push_back(use);
  }
  if (open.empty()) return;
  std::ostringstream message;
  message << "the boundary is open: the "
          << (space == 3 ? "edge" : detail::simplex_noun(space - 1));
  for (const Point& corner : facets.extract({open.data(), 1}).vertices) {
    for (std::size_t axis = 0; axis < space; ++axis) {
      message << (axis == 0 ? " (" : " ") << as_in_tables(corner[axis]);
    }
    message << ')';
  }
  message << " of " << detail::simplex_noun(space) << ' ' << facets.simplex(open[0])
          << " belongs to an odd number of " << detail::simplices_noun(space);
  if (open.size() > 1) message << ", as do " << open.size() - 1 << " more";
  throw ArgumentError(message.str());
}

int dimension_shown_by(const Mesh& mesh) {
  const auto width = static_cast<int>(mesh.corners_per_simplex);
  if (mesh.size() == 0) return width == 2 || width == 3 ? width : 4;
  if (width == 4) return detail::is_within(mesh, 3) && !is_closed(mesh) ? 3 : 4;
  return (width == 2 || width == 3) && detail::is_within(mesh, width) ? width : 4;
}

}  // namespace

Solid::Solid() : Solid(Mesh{}) {}

Solid::Solid(Mesh mesh, Fill fill, int dimension) : fill_(fill) {
  detail::require_valid(mesh);
  if (dimension == 0) dimension = dimension_shown_by(mesh);
  detail::require_space(dimension);
  const auto space = static_cast<std::size_t>(dimension);
  if (!detail::is_within(mesh, dimension))
    detail::require_within(to_shapes(mesh), dimension, "simplex");
  if (mesh.size() == 0) {
    mesh = {{}, space, {}};
  } else if (mesh.corners_per_simplex == space + 1) {
    mesh = space == 4 ? boundary(mesh) : detail::outer_facets(mesh).mesh;
  } else if (mesh.corners_per_simplex == space) {
    const detail::Faces facets = detail::Faces::facets(mesh);
    const std::vector<int> net_signs = facets.net_signs();
    require_closed(facets, net_signs, space);
    if (std::ranges::any_of(net_signs, [](int net) { return net != 0; })) fill_ = Fill::even_odd;
  } else {
    throw ArgumentError("a solid is made of " + detail::simplices_noun(space) + " or " +
                        detail::simplices_noun(space + 1) + " in R^" + std::to_string(space) +
                        ", not of simplices of dimension " +
                        std::to_string(mesh.corners_per_simplex - 1));
  }
  tetrahedra_ = std::make_shared<const Mesh>(std::move(mesh));
}

}  // namespace exact4
