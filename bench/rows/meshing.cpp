#include <array>
#include <cmath>
#include <random>

#include <bench/memory.hpp>
#include <bench/peer/meshers.hpp>
#include <bench/row.hpp>
#include <bench/workloads.hpp>
#include <exact4/meshes/delaunay.hpp>
#include <exact4/meshes/hull.hpp>

// Hulls and Delaunay meshes, each from plain coordinates, on one thread.
namespace exact4::bench {
namespace {

using Coordinates = std::vector<double>;

Coordinates in_cube(std::size_t dimension, std::size_t count) {
  std::mt19937_64 random(1);
  Coordinates coordinates(dimension * count);
  for (double& value : coordinates) value = draw_coordinate(random);
  return coordinates;
}

Coordinates on_glome(std::size_t count) {
  std::mt19937_64 random(1);
  Coordinates coordinates;
  while (coordinates.size() < 4 * count) {
    std::array<double, 4> point{};
    for (double& value : point) value = draw_coordinate(random);
    const double length =
        std::hypot(std::hypot(point[0], point[1]), std::hypot(point[2], point[3]));
    if (length > 1) continue;
    for (const double value : point) coordinates.push_back(value / length);
  }
  return coordinates;
}

Coordinates on_grid_4d(double step) {
  Coordinates coordinates;
  for (int id = 0; id < 10000; ++id) {
    for (const int place : {1, 10, 100, 1000}) coordinates.push_back(id / place % 10 * step);
  }
  return coordinates;
}

std::size_t mesh_size(std::size_t dimension, const Coordinates& coordinates, unsigned threads = 1) {
  return delaunay({dimension, coordinates}, {.threads = threads}).size();
}

struct Mesher {
  std::string name;
  std::function<std::size_t()> count_simplices;
  std::optional<double> target;
  /// On degenerate input, or with Qhull's tolerances, another count may be right.
  bool must_agree;
};

Figures compare(const std::string& work, const std::function<std::size_t()>& ours,
                const std::vector<Mesher>& peers) {
  std::vector<std::size_t> counts(peers.size() + 1);
  std::vector<std::function<void()>> contenders{[&] { counts[0] = ours(); }};
  for (std::size_t at = 0; at < peers.size(); ++at)
    contenders.emplace_back([&, at] { counts[at + 1] = peers[at].count_simplices(); });
  const std::vector<double> seconds = best_seconds(contenders);
  Figures figures;
  for (std::size_t at = 0; at < peers.size(); ++at) {
    if (peers[at].must_agree) require_same<std::size_t>({counts[0]}, {counts[at + 1]});
    figures.push_back({work, seconds[0], peers[at].name, seconds[at + 1], peers[at].target});
  }
  return figures;
}

Figures compare_meshes(const std::string& work, std::size_t dimension, const Coordinates& points,
                       bool is_generic, std::optional<double> over_cgal,
                       std::optional<double> over_qhull) {
  return compare(
      work, [&] { return mesh_size(dimension, points); },
      {{"CGAL", [&] { return peer::cgal_delaunay(dimension, points); }, over_cgal, is_generic},
       {"Qhull", [&] { return peer::qhull_delaunay(dimension, points); }, over_qhull, false}});
}

Figures compare_hulls(const std::string& work, const Coordinates& points,
                      std::optional<double> over_cgal, double over_qhull) {
  return compare(work,
                 [&] {
                   return hull({4, points}, {.threads = 1}).facet_count();
                 },
                 {{"CGAL", [&] { return peer::cgal_hull_4d(points); }, over_cgal, true},
                  {"Qhull", [&] { return peer::qhull_hull(4, points); }, over_qhull, false}});
}

Figures measure_growth() {
  const Coordinates few = in_cube(4, 10000), many = in_cube(4, 100000);
  const double before = peak_resident_bytes([] {});
  std::size_t pentatopes = 0;
  const double peak = peak_resident_bytes([&] { pentatopes = mesh_size(4, many); }) - before;
  const std::vector<double> seconds = best_seconds(
      {[&] { mesh_size(4, few); }, [&] { mesh_size(4, many); }, [&] { mesh_size(4, many, 0); }});
  return {{"4D Delaunay, peak memory for each pentatope", peak / static_cast<double>(pentatopes),
           "its five ids", 20, 100, Goal::footprint, Unit::bytes},
          {"4D Delaunay, 10^5 uniform points", seconds[1], "10^4", seconds[0], 13, Goal::overhead},
          {"4D Delaunay, 10^5 uniform points, all threads", seconds[2], "one thread", seconds[1]}};
}

const Row uniform_row("meshing/delaunay_4d", [] {
  return compare_meshes("4D Delaunay, 10^5 uniform points", 4, in_cube(4, 100000), true, 3, 5);
});
const Row grid_row("meshing/delaunay_grid", [] {
  return compare_meshes("4D Delaunay, a grid of 10^4", 4, on_grid_4d(1), false, 3, {});
});
const Row tenths_row("meshing/delaunay_tenths", [] {
  return compare_meshes("4D Delaunay, a grid of 10^4 in steps of 0.1", 4, on_grid_4d(0.1), false,
                        {}, {});
});
const Row space_row("meshing/delaunay_3d", [] {
  return compare_meshes("3D Delaunay, 10^6 uniform points", 3, in_cube(3, 1000000), true, 1, {});
});
const Row plane_row("meshing/delaunay_2d", [] {
  return compare_meshes("2D Delaunay, 10^6 uniform points", 2, in_cube(2, 1000000), true, {}, {});
});
const Row glome_row("meshing/hull_sphere", [] {
  return compare_hulls("4D hull, 10^5 points on a sphere", on_glome(100000), 3, 4);
});
const Row cube_row("meshing/hull_cube", [] {
  return compare_hulls("4D hull, 10^5 points in a cube", in_cube(4, 100000), {}, 1);
});
const Row growth_row("meshing/growth", measure_growth);

}  // namespace
}  // namespace exact4::bench
