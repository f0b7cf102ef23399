#include <exact4/solids/volume.hpp>

#include <utility>

#include <exact4/kernel/detail/mesh_check.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/meshes/detail/cone_sum.hpp>
#include <exact4/meshes/topology.hpp>

#include <exact4/solids/boolean.hpp>
#include <exact4/solids/detail/space.hpp>
#include <exact4/solids/detail/walls.hpp>

namespace exact4 {
namespace {

Rational volume_within(const Mesh& oriented) {
  detail::ConeSum sum(oriented.vertices, static_cast<int>(oriented.corners_per_simplex));
  for (std::size_t id = 0; id < oriented.size(); ++id) {
    detail::poll_now_and_then(id);
    sum.add(&oriented.corners[oriented.corners_per_simplex * id], oriented.corners.front());
  }
  return detail::to_rational(abs(sum.take()));
}

}  // namespace

bool is_solid(const Mesh& mesh, int dimension) {
  detail::require_valid(mesh);
  detail::require_space(dimension);
  if (!detail::is_within(mesh, dimension)) return false;
  return std::cmp_equal(mesh.corners_per_simplex, dimension + 1) ||
         (std::cmp_equal(mesh.corners_per_simplex, dimension) && is_closed(mesh));
}

Rational volume(const Solid& solid, const VolumeOptions& options, const Progress& progress) {
  const detail::Walls walls = merged(detail::to_walls(solid.tetrahedra()), solid.fill());
  if (const auto outward = exposed(walls, solid.fill(), options.threads, progress)) {
    return volume_within(outward->mesh);
  }
  detail::require_few_crossings("boundary", walls.mesh, options.max_crossings, options.threads,
                                progress);
  const Overlay overlay({solid}, {.threads = options.threads, .max_bytes = options.max_bytes},
                        progress);
  return volume_within(overlay.combine(Operation::unite, Merge::cut, progress).mesh);
}

Rational volume(const Solid& solid) {
  return volume(solid, {.max_crossings = default_max_crossings(solid.dimension())});
}

Rational volume(const Mesh& solid, unsigned threads) {
  const Solid whole(solid);
  return volume(whole,
                {.max_crossings = default_max_crossings(whole.dimension()), .threads = threads});
}

Rational winding_volume(const Mesh& solid, const VolumeOptions& options) {
  const Solid whole(solid);
  return whole.fill() == Fill::nonzero ? volume_within(whole.tetrahedra()) : volume(whole, options);
}

}  // namespace exact4
