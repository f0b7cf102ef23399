#include <exact4/applications/volume.hpp>

#include <exact4/applications/boolean.hpp>
#include <exact4/applications/detail/cone_sum.hpp>
#include <exact4/applications/detail/even_odd.hpp>
#include <exact4/applications/topology.hpp>
#include <exact4/kernel/detail/gmp.hpp>
#include <exact4/kernel/detail/mesh_check.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4 {
namespace {

Rational volume_within(const Mesh& oriented) {
  detail::ConeSum sum(oriented.vertices);
  for (std::size_t id = 0; id < oriented.size(); ++id) {
    detail::poll_now_and_then(id);
    sum.add(&oriented.corners[4 * id], oriented.corners.front());
  }
  return detail::to_rational(abs(sum.take()));
}

}  // namespace

bool is_solid(const Mesh& mesh) { return is_closed(mesh) && mesh.corners_per_simplex >= 4; }

Rational volume(const Mesh& solid, unsigned threads) {
  detail::require_valid(solid);
  if (solid.size() == 0) return Rational(0);
  if (solid.corners_per_simplex == 5) return volume_within(boundary(solid));
  if (solid.corners_per_simplex == 4 && is_oriented(solid)) return volume_within(solid);
  if (!is_solid(solid)) {
    throw ArgumentError("only pentatopes, or tetrahedra that are closed, have a 4-volume");
  }
  const std::optional<Mesh> filled = detail::orient_even_odd(solid, threads);
  if (filled) return volume_within(*filled);
  return volume_within(boolean(Operation::unite, {Solid(solid)}, {.threads = threads}).mesh);
}

}  // namespace exact4
