#include <exact4/io/write_hull.hpp>

#include <algorithm>

#include <exact4/structures/point_rounding.hpp>

namespace exact4 {

void write_hull(const std::string& path, const Hull& exact, const WriteOptions& options) {
  const std::optional<PointSet> rounded =
      options.round ? rounded_points(exact.vertices()) : std::nullopt;
  const Hull shown = rounded ? hull(*rounded, {.threads = options.threads}) : exact;
  if (shown.dimension() != exact.dimension()) {
    throw RoundingError("rounding would change the hull's dimension from " +
                        std::to_string(exact.dimension()) + " to " +
                        std::to_string(shown.dimension()) + "; leave out --round");
  }
  WriteOptions in_space = options;
  const std::size_t space = in_space.dimension = shown.vertices().dimension();
  if (space < 2 || space > 4 || shown.dimension() == 0) {
    // Only a table holds these. A single point stands for itself.
    PointSet corners = shown.dimension() == 0 ? shown.vertices() : PointSet();
    for (const std::uint32_t corner : shown.corners()) corners.push_back(shown.vertices()[corner]);
    return write_points(path, corners, std::max<std::size_t>(shown.dimension(), 1), options);
  }
  const Mesh mesh = shown.mesh();
  if (mesh.size() > shown.facet_count() && shown.dimension() == space &&
      holds_polytopes(path, space)) {
    return write_polytope(path, shown.polytope(), in_space);
  }
  write_mesh(path, mesh, in_space);
}

}  // namespace exact4
