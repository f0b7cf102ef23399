#include <exact4/kernel/mesh.hpp>

#include <algorithm>
#include <string>

#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/kernel/detail/mesh_check.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/detail/double_bits.hpp>

namespace exact4 {

std::uint64_t detail::hash_point(const PointView& point) {
  std::uint64_t hash = 1;
  for (int axis = 0; axis < 4; ++axis) {
    hash = hash_combine(hash, bits_of(point.nearest[axis]));
    if (point.exact != nullptr && !point.exact[axis].is_double()) {
      hash = hash_combine(hash, point.exact[axis].hash());
    }
  }
  return hash;
}

std::vector<std::uint32_t> detail::first_equal_points(std::span<const Point> points) {
  return first_equal_points(points.size(), [&](std::size_t item) { return view(points[item]); });
}

void detail::require_valid(const Mesh& mesh) {
  if (mesh.corners_per_simplex == 0 && mesh.corners.empty()) return;
  require_point_count(ShapeKind::simplex, mesh.corners_per_simplex);
  if (mesh.corners.size() % mesh.corners_per_simplex != 0) {
    throw ArgumentError(std::to_string(mesh.corners.size()) + " corners do not make simplices of " +
                        std::to_string(mesh.corners_per_simplex) + " each");
  }
  for (std::size_t at = 0; at < mesh.corners.size(); ++at) {
    if (mesh.corners[at] >= mesh.vertices.size()) {
      throw ArgumentError("simplex " + std::to_string(at / mesh.corners_per_simplex) +
                          " names vertex " + std::to_string(mesh.corners[at]) +
                          ", but the mesh has " + std::to_string(mesh.vertices.size()));
    }
  }
}

Shapes to_shapes(const Mesh& mesh) {
  detail::require_valid(mesh);
  const std::size_t width = mesh.corners_per_simplex;
  if (width == 0) return {};
  if (std::ranges::all_of(mesh.vertices, &Point::is_double)) {
    std::vector<double> coordinates;
    coordinates.reserve(4 * mesh.corners.size());
    for (const std::uint32_t corner : mesh.corners) {
      const auto& point = mesh.vertices[corner].to_doubles();
      coordinates.insert(coordinates.end(), point.begin(), point.end());
    }
    return {width, std::move(coordinates)};
  }
  Shapes shapes(width, {});
  std::vector<Point> points(width);
  for (std::size_t id = 0; id < mesh.size(); ++id) {
    detail::poll_now_and_then(id);
    for (std::size_t k = 0; k < width; ++k) points[k] = mesh.vertices[mesh.corners[id * width + k]];
    shapes.push_back(Simplex(points));
  }
  return shapes;
}

Mesh to_mesh(const Shapes& simplices) {
  if (simplices.kind() != ShapeKind::simplex) throw ArgumentError("only simplices make a mesh");
  const std::size_t width = simplices.points_per_shape();
  const auto corner_at = [&](std::size_t at) {
    if (simplices.is_double()) return detail::PointView{&simplices.to_doubles()[4 * at], nullptr};
    return detail::view(simplices, at / width)[static_cast<int>(at % width)];
  };
  Mesh mesh{{}, width, detail::first_equal_points(simplices.size() * width, corner_at)};
  std::size_t distinct = 0;
  for (std::size_t at = 0; at < mesh.corners.size(); ++at) distinct += mesh.corners[at] == at;
  mesh.vertices.reserve(distinct);
  for (std::size_t at = 0; at < mesh.corners.size(); ++at) {
    detail::poll_now_and_then(at);
    if (mesh.corners[at] == at) {
      mesh.corners[at] = static_cast<std::uint32_t>(mesh.vertices.size());
      mesh.vertices.push_back(detail::to_point(corner_at(at)));
    } else {
      mesh.corners[at] = mesh.corners[mesh.corners[at]];
    }
  }
  return mesh;
}

}  // namespace exact4
