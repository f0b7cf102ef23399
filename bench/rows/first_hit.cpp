#include <algorithm>
#include <cstdlib>

#include <bench/peer/peer.hpp>
#include <bench/row.hpp>
#include <bench/workloads.hpp>
#include <exact4/io/read.hpp>

namespace exact4::bench {
namespace {

Mesh omnitruncated_120_cell() {
  return read_mesh_file(data_path("meshes/miratope-rs/Omnitruncated_hecatonicosachoron.off")).mesh;
}

// Both points lie in [-5, 5]^4, which is inside the polytope: its inradius is over 12.
Shapes random_rays(const Mesh& /*polytope*/) {
  std::mt19937_64 random(1);
  std::vector<double> coordinates(8 * 20'000);
  for (double& value : coordinates) value = 5 * draw_coordinate(random);
  return {2, coordinates, ShapeKind::ray};
}

Shapes vertex_rays(const Mesh& polytope) {
  Shapes rays;
  for (const Point& vertex : polytope.vertices) rays.push_back(Ray(Point(), vertex));
  return rays;
}

Figures measure(const std::string& work, Shapes (*draw_rays)(const Mesh&)) {
  const Mesh polytope = omnitruncated_120_cell();
  const Shapes rays = draw_rays(polytope);
  const Index index(to_shapes(polytope), {.threads = 1});
  const peer::Searcher searcher(index.objects());
  const peer::Simplices peer_rays(rays);
  std::vector<std::optional<Hit>> ours;
  peer::Hits theirs;
  const auto seconds = best_seconds(
      {[&] { ours = index.first_hit(rays); }, [&] { theirs = searcher.first_hits(peer_rays); }});
  require_same(ours, theirs.converted());
  if (std::count(ours.begin(), ours.end(), std::nullopt) > 0) {
    throw std::runtime_error("a ray escaped from the polytope");
  }
  return {{"first hit on the omnitruncated 120-cell, " + std::to_string(rays.size()) + " " + work,
           seconds[0] / rays.size(), "R-tree + Epick_d", seconds[1] / rays.size(), 5}};
}

const Row random_row("first_hit/random", [] { return measure("random rays", random_rays); });
const Row vertex_row("first_hit/vertices",
                     [] { return measure("rays through vertices", vertex_rays); });

}  // namespace
}  // namespace exact4::bench
