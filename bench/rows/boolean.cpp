#include <exact4/solids/boolean.hpp>

#include <algorithm>
#include <array>
#include <cmath>

#include <bench/peer/polytope_volume.hpp>
#include <bench/row.hpp>
#include <exact4/io/read.hpp>
#include <exact4/kernel/transform.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/solids/volume.hpp>

namespace exact4::bench {
namespace {

Mesh combined(Operation operation, const Mesh& first, const Mesh& second) {
  return boolean(operation, {Solid(first), Solid(second)}, {.threads = 1}).mesh;
}

Mesh displaced(const Mesh& mesh) {
  const Point shift{Rational(1, 2), Rational(1, 3), Rational(1, 5), Rational(1, 7)};
  return Transform::rotation(0, 3, 20)
      .then(Transform::rotation(1, 2, 35))
      .then(Transform::translation(shift))(mesh);
}

std::array<Mesh, 2> hexacosichora() {
  const Mesh mesh = read_mesh_file(data_path("meshes/miratope-rs/Hexacosichoron.off")).mesh;
  return {mesh, displaced(mesh)};
}

Figures beside_peers() {
  if (!peer::has_lrs_and_normaliz()) throw Skipped("lrs and normaliz are not both installed");
  const std::array<Mesh, 2> solids = hexacosichora();
  Mesh common;
  Rational size;
  const auto seconds =
      best_seconds({[&] { common = combined(Operation::intersect, solids[0], solids[1]); },
                    [&] { size = winding_volume(common); }},
                   Clock::processor);
  const peer::PolytopeRun lrs = peer::run_lrs(solids);
  const peer::PolytopeRun normaliz = peer::run_normaliz(solids);
  if (size != normaliz.volume) throw std::runtime_error("the volumes differ");
  if (common.vertices.size() < lrs.vertices || lrs.vertices != normaliz.vertices) {
    throw std::runtime_error("corners are missing");
  }
  const std::string work = "intersection of two 600-cells";
  return {
      {work, seconds[0], "lrs, its " + std::to_string(lrs.vertices) + " vertices", lrs.seconds, 1},
      {work, seconds[0], "Normaliz, its volume", normaliz.seconds, 1},
      {work + ", and its volume", seconds[0] + seconds[1], "Normaliz", normaliz.seconds, 1}};
}

Figures reunion() {
  const std::array<Mesh, 2> solids = hexacosichora();
  Mesh common;
  Mesh rest;
  Mesh whole;
  const auto seconds = best_seconds({[&] {
                                       common =
                                           combined(Operation::intersect, solids[0], solids[1]);
                                       rest = combined(Operation::subtract, solids[0], solids[1]);
                                     },
                                     [&] { whole = combined(Operation::unite, common, rest); }},
                                    Clock::processor);
  if (volume(whole) != volume(solids[0])) throw std::runtime_error("the parts are not the whole");
  return {{"union of two results, " + std::to_string(common.size() + rest.size()) + " tetrahedra",
           seconds[1], "making them", seconds[0], std::nullopt, Goal::overhead}};
}

/// The boundary of a grid of steps^4 cubes, pushed out onto the unit sphere.
Mesh sphere(int steps) {
  Shapes shapes;
  std::array<int, 4> order{0, 1, 2, 3};
  do {
    for (int cube = 0; cube < 2 * steps * steps * steps; ++cube) {
      std::array<int, 4> node{};
      node[order[3]] = cube % 2 * steps;
      for (int k = 0, rest = cube / 2; k < 3; ++k, rest /= steps) node[order[k]] = rest % steps;
      std::vector<Point> corners;
      for (const int axis : order) {
        std::array<double, 4> x{};
        std::ranges::transform(node, x.begin(), [&](int at) { return 2.0 * at - steps; });
        const double norm = std::sqrt(x[0] * x[0] + x[1] * x[1] + x[2] * x[2] + x[3] * x[3]);
        corners.emplace_back(x[0] / norm, x[1] / norm, x[2] / norm, x[3] / norm);
        ++node[axis];
      }
      shapes.push_back(Simplex(corners));
    }
  } while (std::next_permutation(order.begin(), order.end()));
  return orient(to_mesh(shapes));
}

Figures growth() {
  const std::array<Mesh, 2> spheres{sphere(6), sphere(13)};
  const std::array copies{round_to_doubles(displaced(spheres[0])),
                          round_to_doubles(displaced(spheres[1]))};
  std::array<Mesh, 2> results;
  const auto run = [&](int at) {
    results[at] = combined(Operation::subtract, spheres[at], copies[at]);
  };
  const auto seconds = best_seconds({[&] { run(0); }, [&] { run(1); }}, Clock::processor);
  if (!std::ranges::all_of(results, is_oriented)) throw std::runtime_error("a result is open");
  return {{"difference of two spheres of " + std::to_string(spheres[1].size()) + " tetrahedra",
           seconds[1], "of " + std::to_string(spheres[0].size()), seconds[0], 15, Goal::overhead}};
}

const Row growth_row("boolean/growth", growth);
const Row peers_row("boolean/peers", beside_peers);
const Row reunion_row("boolean/reunion", reunion);

}  // namespace
}  // namespace exact4::bench
