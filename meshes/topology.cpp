#include <exact4/meshes/topology.hpp>

#include <algorithm>
#include <string>
#include <utility>

#include <exact4/kernel/detail/mesh_check.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/meshes/detail/cone_sum.hpp>
#include <exact4/meshes/detail/faces.hpp>
#include <exact4/predicates/detail/axes_in_use.hpp>

namespace exact4 {
namespace {

using detail::Cancelling;
using detail::Faces;
using detail::filling_signs;

bool has_only_axes(const Mesh& mesh, std::size_t count) {
  return static_cast<std::size_t>(detail::axes_in_use(mesh.vertices)) <= count;
}

bool fills_space(const Mesh& mesh) {
  return mesh.corners_per_simplex > 2 && has_only_axes(mesh, mesh.corners_per_simplex - 1);
}

/// Which simplices are negative. A flat one follows its neighbours, so that their facets cancel.
std::vector<bool> reversed_in_filling(const Mesh& mesh, const Faces& facets) {
  const std::vector<Sign> signs = filling_signs(mesh);
  // Member 0 stands for the positive orientation.
  detail::Agreement agreement(mesh.size() + 1);
  for (std::uint32_t id = 0; id < mesh.size(); ++id) {
    if (signs[id] != Sign::zero) agreement.link(0, id + 1, signs[id] == Sign::negative);
  }
  if (std::ranges::count(signs, Sign::zero) > 0) {
    detail::for_each_couple(
        facets.first_uses(), [&](std::uint32_t use) { return facets.sign(use) != 0; },
        [&](std::uint32_t a, std::uint32_t b) {
          agreement.link(facets.simplex(a) + 1, facets.simplex(b) + 1,
                         facets.sign(a) == facets.sign(b));
        });
  }
  std::vector<bool> reversed(mesh.size());
  for (std::uint32_t id = 0; id < mesh.size(); ++id) reversed[id] = agreement.find(id + 1).reversed;
  return reversed;
}

Mesh boundary_of_pentatopes(const Mesh& mesh, const Faces& facets) {
  const std::vector<bool> reversed = reversed_in_filling(mesh, facets);
  const std::vector<std::uint32_t> kept = facets.uncancelled(Cancelling::if_opposed, reversed);
  Mesh result = facets.extract(kept);
  for (std::size_t id = 0; id < kept.size(); ++id) {
    // The algebraic boundary of a positive pentatope faces inward.
    if (facets.is_backward(kept[id]) == reversed[facets.simplex(kept[id])]) {
      detail::reverse_simplex(result, id);
    }
  }
  return result;
}

Mesh odd_facets(const Mesh& mesh, const Faces& facets) {
  const std::vector<bool> reversed =
      fills_space(mesh) ? reversed_in_filling(mesh, facets) : std::vector<bool>(mesh.size());
  const std::vector<std::uint32_t> kept = facets.uncancelled(Cancelling::always);
  Mesh result = facets.extract(kept);
  for (std::size_t id = 0; id < kept.size() && result.corners_per_simplex > 1; ++id) {
    if (facets.is_backward(kept[id]) != reversed[facets.simplex(kept[id])])
      detail::reverse_simplex(result, id);
  }
  return result;
}

}  // namespace

bool is_closed(const Mesh& mesh) {
  detail::require_valid(mesh);
  if (mesh.size() == 0 || mesh.corners_per_simplex == 5) return true;
  return mesh.corners_per_simplex > 1 &&
         std::ranges::all_of(Faces::facets(mesh).net_signs(), [](int net) { return net % 2 == 0; });
}

bool is_oriented(const Mesh& mesh) {
  detail::require_valid(mesh);
  if (mesh.size() == 0) return true;
  if (mesh.corners_per_simplex == 5) {
    const std::vector<Sign> signs = filling_signs(mesh);
    return std::ranges::count(signs, Sign::positive) == 0 ||
           std::ranges::count(signs, Sign::negative) == 0;
  }
  return mesh.corners_per_simplex > 1 &&
         std::ranges::all_of(Faces::facets(mesh).net_signs(), [](int net) { return net == 0; });
}

Mesh boundary(const Mesh& mesh) {
  detail::require_valid(mesh);
  if (mesh.corners_per_simplex == 0) return {};
  if (mesh.corners_per_simplex == 1) throw ArgumentError("points have no boundary");
  const Faces facets = Faces::facets(mesh);
  return mesh.corners_per_simplex == 5 ? boundary_of_pentatopes(mesh, facets)
                                       : odd_facets(mesh, facets);
}

Mesh skeleton(const Mesh& mesh, std::size_t dimension) {
  detail::require_valid(mesh);
  if (mesh.corners_per_simplex == 0 || dimension == mesh.corners_per_simplex - 1) return mesh;
  if (dimension >= mesh.corners_per_simplex) {
    throw ArgumentError("simplices of dimension " + std::to_string(mesh.corners_per_simplex - 1) +
                        " have no faces of dimension " + std::to_string(dimension));
  }
  const Faces faces(mesh, dimension + 1);
  std::vector<std::uint32_t> kept;
  for (std::uint32_t use = 0; use < faces.use_count(); ++use) {
    if (faces.first_use(use) == use) kept.push_back(use);
  }
  return faces.extract(kept);
}

Mesh orient(Mesh mesh) {
  detail::require_valid(mesh);
  if (mesh.corners_per_simplex < 2) return mesh;
  if (mesh.corners_per_simplex == 5 || (fills_space(mesh) && !is_closed(mesh))) {
    const std::vector<bool> reversed = reversed_in_filling(mesh, Faces::facets(mesh));
    for (std::size_t id = 0; id < mesh.size(); ++id) {
      if (reversed[id]) detail::reverse_simplex(mesh, id);
    }
    return mesh;
  }
  detail::Agreement agreement = Faces::facets(mesh).neighbours();
  std::vector<std::uint32_t> set_of(mesh.size());
  for (std::uint32_t id = 0; id < mesh.size(); ++id) {
    const auto [root, reversed] = agreement.find(id);
    set_of[id] = root;
    if (reversed) detail::reverse_simplex(mesh, id);
  }
  if (has_only_axes(mesh, mesh.corners_per_simplex)) detail::turn_outward(mesh, set_of);
  return mesh;
}

}  // namespace exact4
