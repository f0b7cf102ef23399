#include <exact4/solids/detail/clean.hpp>

#include <utility>

#include <exact4/solids/boolean.hpp>
#include <exact4/solids/detail/walls.hpp>

namespace exact4::detail {

Mesh clean_boundary(const Solid& solid, const VolumeOptions& options, const Progress& progress) {
  const Walls walls = merged(to_walls(solid.tetrahedra()), solid.fill());
  if (auto outward = exposed(walls, solid.fill(), options.threads, progress))
    return std::move(outward->mesh);
  if (options.max_crossings < std::numeric_limits<std::size_t>::max()) {
    require_few_crossings("boundary", walls.mesh, options.max_crossings, options.threads, progress);
  }
  const Overlay overlay({solid}, {.threads = options.threads, .max_bytes = options.max_bytes},
                        progress);
  return overlay.combine(Operation::unite, Merge::cut, progress).mesh;
}

}  // namespace exact4::detail
