#include <array>

#include <bench/peer/script.hpp>
#include <bench/row.hpp>
#include <exact4/io/read.hpp>

namespace exact4::bench {
namespace {

/// A task of searches.py, which calls both sides from Python.
Figure race(const std::string& task, std::span<const peer::File> inputs, const std::string& work,
            const std::string& rival, std::optional<double> target = std::nullopt) {
  Figure figure{.work = work, .baseline_name = rival, .target = target};
  if (!(peer::run_script("searches.py", task, inputs, "SciPy and libigl") >> figure.ours >>
        figure.baseline)) {
    throw std::runtime_error("the times are missing");
  }
  return figure;
}

std::array<peer::File, 2> cloth_ball() {
  const Mesh mesh = read_mesh_file(data_path("ccd-scenes/cloth-ball/frame0.ply")).mesh;
  return {peer::file_of_vertices(mesh), peer::file_of<std::uint32_t>(mesh.corners)};
}

Figures locating() {
  const std::string scipy = "SciPy's `find_simplex`";
  return {race("locate", {}, "locating 10^5 points in 50,000 pentatopes", scipy, 3),
          race("locate-again", {}, "the same, once both are prepared", scipy, 3),
          race("weights", {}, "with rounded barycentric coordinates", scipy + " and NumPy")};
}

Figures nearest() {
  const std::string libigl = "libigl's `point_mesh_squared_distance`";
  return {race("nearest", cloth_ball(), "nearest triangles of cloth-ball to 10^5 points in its box",
               libigl),
          race("nearest-close", cloth_ball(), "to 10^5 points near its surface", libigl)};
}

Figures crossings() {
  return {race("crossings", cloth_ball(), "the self-intersections of cloth-ball, listed",
               "libigl's CGAL", 3)};
}

Figures validating() {
  return {race("validate", {}, "validating the Delaunay mesh of 10^4 points in R^4",
               "Qhull, making it")};
}

const Row locating_row("searches/locate", locating);
const Row nearest_row("searches/nearest", nearest);
const Row crossings_row("searches/crossings", crossings);
const Row validating_row("searches/validate", validating);

}  // namespace
}  // namespace exact4::bench
