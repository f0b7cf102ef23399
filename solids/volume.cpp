#include <exact4/solids/volume.hpp>

#include <exact4/kernel/detail/mesh_check.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/meshes/detail/cone_sum.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/solids/boolean.hpp>
#include <exact4/solids/detail/walls.hpp>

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

Rational volume(const Solid& solid, const VolumeOptions& options, const Progress& progress) {
  const detail::Walls walls = merged(detail::to_walls(solid.tetrahedra()), solid.fill());
  if (const auto outward = exposed(walls, solid.fill(), options.threads, progress)) {
    return volume_within(outward->mesh);
  }
  detail::require_few_crossings(walls.mesh, options.max_crossings, options.threads, progress);
  const Overlay overlay({solid}, {.threads = options.threads, .max_bytes = options.max_bytes},
                        progress);
  return volume_within(overlay.combine(Operation::unite, Merge::cut, progress).mesh);
}

Rational volume(const Mesh& solid, unsigned threads) {
  return volume(Solid(solid), {.threads = threads});
}

Rational winding_volume(const Mesh& solid, const VolumeOptions& options) {
  detail::require_valid(solid);
  if (solid.corners_per_simplex == 5) return volume_within(boundary(solid));
  if (solid.corners_per_simplex == 4 && is_oriented(solid)) return volume_within(solid);
  return volume(Solid(solid), options);
}

}  // namespace exact4
