#include <array>
#include <cmath>
#include <numbers>

#include <bench/memory.hpp>
#include <bench/peer/script.hpp>
#include <bench/row.hpp>
#include <exact4/io/read.hpp>
#include <exact4/kernel/transform.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/solids/boolean.hpp>
#include <exact4/solids/extrude.hpp>
#include <exact4/solids/project.hpp>
#include <exact4/solids/volume.hpp>

namespace exact4::bench {
namespace {

Mesh less(const Mesh& first, const Mesh& second) {
  return boolean(Operation::subtract, {Solid(first), Solid(second)}, {.threads = 1}).mesh;
}

Mesh turned_copy(const Mesh& mesh) {
  return round_to_doubles(Transform::rotation(0, 1, 9)
                              .then(Transform::rotation(1, 2, 4))
                              .then(Transform::translation({0.02, 0.01, 0.03, 0}))(mesh));
}

/// A bent ring of varying thickness, with 2 `along` `round` triangles.
Mesh ring(std::uint32_t along, std::uint32_t round) {
  Mesh mesh{{}, 3, {}};
  const auto id = [&](std::uint32_t i, std::uint32_t j) { return i % along * round + j % round; };
  for (std::uint32_t i = 0; i < along; ++i) {
    for (std::uint32_t j = 0; j < round; ++j) {
      const double u = 2 * std::numbers::pi * i / along, v = 2 * std::numbers::pi * j / round;
      const double thickness = 0.4 + 0.1 * std::cos(3 * u), radius = 1 + thickness * std::cos(v);
      mesh.vertices.emplace_back(radius * std::cos(u), radius * std::sin(u),
                                 thickness * std::sin(v) + 0.2 * std::sin(2 * u), 0);
      mesh.corners.insert(mesh.corners.end(), {id(i, j), id(i + 1, j), id(i + 1, j + 1), id(i, j),
                                               id(i + 1, j + 1), id(i, j + 1)});
    }
  }
  return mesh;
}

/// The peer's time, if its result has the volume of ours.
double peer_seconds(const std::string& task, std::span<const peer::File> inputs, const Mesh& ours) {
  double seconds = 0, volume = 0;
  peer::run_script("booleans.py", task, inputs, "libigl and manifold3d") >> seconds >> volume;
  if (!(std::abs(volume / winding_volume(round_to_doubles(ours)).to_double() - 1) < 1e-6)) {
    throw std::runtime_error("the volumes differ");
  }
  return seconds;
}

Figures armadillo(const std::string& peer_name, double target, Goal goal) {
  const Mesh first = read_mesh_file(data_path("ccd-scenes/armadillo-rollers/frame0.ply")).mesh;
  const Mesh second = turned_copy(first);
  Mesh rest;
  const double ours = best_seconds({[&] { rest = less(first, second); }}, Clock::processor)[0];
  const std::array inputs{
      peer::file_of_vertices(first), peer::file_of<std::uint32_t>(first.corners),
      peer::file_of_vertices(second), peer::file_of<std::uint32_t>(second.corners)};
  return {{"armadillo-rollers less a turned copy", ours, peer_name,
           peer_seconds(peer_name, inputs, rest), target, goal}};
}

Mesh swept_volume(const Mesh& mesh, const std::vector<Point>& path) {
  return project(Solid(sweep(Solid(mesh), path, {.threads = 1})), {.threads = 1});
}

std::vector<Point> three_steps() {
  return {{}, {1.1, 0.3, 0.2, 0}, {1.4, 1.3, 0.7, 0}, {0.6, 1.7, 1.5, 0}};
}

Figures swept() {
  const Mesh mesh = ring(25, 20);
  Mesh shadow;
  const double ours =
      best_seconds({[&] { shadow = swept_volume(mesh, three_steps()); }}, Clock::processor)[0];
  const std::array inputs{peer::file_of_vertices(mesh), peer::file_of<std::uint32_t>(mesh.corners),
                          peer::file_of_vertices({three_steps(), 0, {}})};
  return {{"1,000 triangles swept along three steps", ours, "manifold, union of prisms",
           peer_seconds("prisms", inputs, shadow), 1}};
}

/// Of `work` on a mesh, beside that on one with a tenth of the triangles.
Figures growth(const std::string& name, const std::array<Mesh, 2>& meshes,
               const std::function<Mesh(int)>& work) {
  if (!is_oriented(work(0))) throw std::runtime_error("a result is open");
  const auto rise_for = [&](int size) {
    const double before = peak_resident_bytes([] {});
    return peak_resident_bytes([&] { work(size); }) - before;
  };
  const std::array bytes{rise_for(0), rise_for(1)};
  const auto seconds = best_seconds({[&] { work(0); }, [&] { work(1); }}, Clock::processor);
  const std::string large = name + " of " + std::to_string(meshes[1].size()) + " triangles";
  const std::string small = "of " + std::to_string(meshes[0].size());
  return {{large, seconds[1], small, seconds[0], 13, Goal::overhead},
          {large, bytes[1], small, bytes[0], 13, Goal::overhead, Unit::bytes}};
}

Figures difference_growth() {
  const std::array rings{ring(125, 80), ring(400, 250)};
  const std::array copies{turned_copy(rings[0]), turned_copy(rings[1])};
  return growth("difference of two rings", rings,
                [&](int at) { return less(rings[at], copies[at]); });
}

Figures swept_growth() {
  const std::array rings{ring(40, 25), ring(125, 80)};
  return growth("swept volume of a ring", rings,
                [&](int at) { return swept_volume(rings[at], three_steps()); });
}

const Row libigl_row("solids3d/libigl", [] { return armadillo("libigl", 10, Goal::speedup); });
const Row manifold_row("solids3d/manifold",
                       [] { return armadillo("manifold", 4, Goal::overhead); });
const Row swept_row("solids3d/swept", swept);
const Row difference_growth_row("solids3d/growth", difference_growth);
const Row swept_growth_row("solids3d/swept-growth", swept_growth);

}  // namespace
}  // namespace exact4::bench
