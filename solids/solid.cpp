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

namespace exact4 {
namespace {

/// So that the user can search the file for it.
std::string as_in_tables(const Rational& value) {
  if (!value.is_double()) return value.to_string();
  std::array<char, 32> text{};
  return {text.data(),
          std::to_chars(text.data(), text.data() + text.size(), value.to_double()).ptr};
}

void require_closed(const detail::Faces& facets, const std::vector<int>& net_signs) {
  std::vector<std::uint32_t> open;
  for (std::uint32_t use = 0; use < net_signs.size(); ++use) {
    if (net_signs[use] % 2 != 0) open.push_back(use);
  }
  if (open.empty()) return;
  std::ostringstream message;
  message << "the boundary is open: the triangle";
  for (const Point& corner : facets.extract({open.data(), 1}).vertices) {
    for (std::size_t axis = 0; axis < 4; ++axis) {
      message << (axis == 0 ? " (" : " ") << as_in_tables(corner[axis]);
    }
    message << ')';
  }
  message << " of tetrahedron " << facets.simplex(open[0])
          << " belongs to an odd number of tetrahedra";
  if (open.size() > 1) message << ", as do " << open.size() - 1 << " more";
  throw ArgumentError(message.str());
}

}  // namespace

Solid::Solid() : Solid(Mesh{}) {}

Solid::Solid(Mesh mesh, Fill fill) : fill_(fill) {
  detail::require_valid(mesh);
  if (mesh.size() == 0) {
    mesh = {{}, 4, {}};
  } else if (mesh.corners_per_simplex == 5) {
    mesh = boundary(mesh);
  } else if (mesh.corners_per_simplex == 4) {
    const detail::Faces facets = detail::Faces::facets(mesh);
    const std::vector<int> net_signs = facets.net_signs();
    require_closed(facets, net_signs);
    if (std::ranges::any_of(net_signs, [](int net) { return net != 0; })) fill_ = Fill::even_odd;
  } else {
    throw ArgumentError(
        "a solid is made of tetrahedra or pentatopes, not of simplices of dimension " +
        std::to_string(mesh.corners_per_simplex - 1));
  }
  tetrahedra_ = std::make_shared<const Mesh>(std::move(mesh));
}

}  // namespace exact4
