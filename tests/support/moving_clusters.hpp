#pragma once

#include <array>
#include <cmath>
#include <string>
#include <vector>

#include <exact4/collision/bodies.hpp>
#include <exact4/kernel/detail/random.hpp>

// Clusters of moving things, for tests and benchmarks. Their coordinates are multiples of 1/64, so
// each cluster is the same wherever it is, up to 10^14 from the origin.
namespace exact4::test {

struct ClusterLayout {
  std::string name;
  /// The clusters' places, in units of their distance.
  std::vector<std::array<int, 3>> places;
  /// Whether the last cluster is a single thing.
  bool has_outlier = false;
};

inline std::vector<ClusterLayout> cluster_layouts() {
  std::vector<std::array<int, 3>> lattice(27);
  for (int k = 0; k < 27; ++k) lattice[k] = {k % 3 - 1, k / 3 % 3 - 1, k / 9 - 1};
  return {{"two along x", {{0, 0, 0}, {1, 0, 0}}},
          {"three along y", {{0, -1, 0}, {0, 0, 0}, {0, 1, 0}}},
          {"two along z", {{0, 0, 0}, {0, 0, 1}}},
          {"two on a diagonal", {{0, 0, 0}, {1, 1, 1}}},
          {"27 on a lattice", lattice},
          {"one and an outlier", {{0, 0, 0}, {1, -1, 1}}, true}};
}

/// Calls add(count, near) for each cluster. near(x, y, z, reach) is a random point within `reach`
/// of that place in the cluster.
template <class Add>
void for_each_cluster(const ClusterLayout& layout, double distance, std::size_t total, Add add) {
  detail::Random random(1);
  const std::size_t full = layout.places.size() - (layout.has_outlier ? 1 : 0);
  for (std::size_t k = 0; k < layout.places.size(); ++k) {
    add(k < full ? total / full : 1, [&](double x, double y, double z, double reach) {
      const auto along = [&](double place, int axis) {
        const double near = std::round(64 * (place + reach * (2 * random.uniform() - 1))) / 64;
        return near + distance * layout.places[k][axis];
      };
      return Point{along(x, 0), along(y, 1), along(z, 2), 0};
    });
  }
}

/// In each cluster, one rough sheet falls on another. They have about `vertices` in all.
inline std::array<Mesh, 2> sheet_clusters(const ClusterLayout& layout, double distance,
                                          std::size_t vertices) {
  std::array<Mesh, 2> frames;
  std::vector<Id> corners;
  for_each_cluster(layout, distance, vertices, [&](std::size_t count, const auto& near) {
    const auto side = static_cast<Id>(std::ceil(std::sqrt(static_cast<double>(count) / 2)));
    for (Id k = 0; k < 2 * side * side; ++k) {
      const auto id = static_cast<Id>(frames[0].vertices.size());
      const Id x = k % side;
      const Id y = k / side % side;
      const bool is_upper = k >= side * side;
      frames[0].vertices.push_back(near(x, y, is_upper ? 2 : 0, 0.25));
      frames[1].vertices.push_back(near(x, y, is_upper ? 0.375 : 0, 0.25));
      if (x == 0 || y == 0) continue;
      corners.insert(corners.end(), {id, id - 1, id - side, id - 1, id - side - 1, id - side});
    }
  });
  for (Mesh& frame : frames) {
    frame.corners_per_simplex = 3;
    frame.corners = corners;
  }
  return frames;
}

/// Each cluster is a cube with a body of this size, and of at most this speed, to each unit of
/// volume.
inline Bodies body_clusters(const ClusterLayout& layout, double distance, std::size_t total,
                            double size, double speed) {
  Bodies bodies;
  detail::Random random(2);
  for_each_cluster(layout, distance, total, [&](std::size_t count, const auto& near) {
    const double side = std::cbrt(static_cast<double>(count));
    const auto draw = [&](double width) { return width * (random.uniform() - 0.5); };
    for (std::size_t k = 0; k < count; ++k) {
      const auto [x, y, z] = std::array{draw(side), draw(side), draw(side)};
      const Simplex body{near(x, y, z, size), near(x, y, z, size), near(x, y, z, size),
                         near(x, y, z, size)};
      bodies.add(body, {draw(2 * speed), draw(2 * speed), draw(2 * speed), 0});
    }
  });
  return bodies;
}

}  // namespace exact4::test
