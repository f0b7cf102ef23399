#include <exact4/collision/detail/bodies/enclosed.hpp>

#include <algorithm>
#include <map>
#include <utility>

#include <exact4/collision/detail/bodies/bodies_access.hpp>
#include <exact4/kernel/detail/flat_lists.hpp>
#include <exact4/kernel/detail/interrupt_access.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>
#include <exact4/meshes/detail/rays.hpp>
#include <exact4/structures/index.hpp>

namespace exact4::detail {
namespace {

bool stay_in_plane(const Bodies& bodies) {
  const auto is_in_plane = [](const Point& point) { return point[2] == 0; };
  for (Id id = 0; id < bodies.size(); ++id) {
    if (!is_in_plane(bodies.velocity(id)) ||
        !std::ranges::all_of(Shape(bodies.tetrahedron(id)).points(), is_in_plane))
      return false;
  }
  return true;
}

}  // namespace

std::vector<BodyContact> find_enclosed(const Bodies& bodies, unsigned threads) {
  std::vector<ClosedSurface> surfaces = BodiesAccess::surfaces(bodies);
  const auto is_outline = [](const ClosedSurface& surface) { return surface.is_outline; };
  if (std::ranges::any_of(surfaces, is_outline) && !stay_in_plane(bodies))
    std::erase_if(surfaces, is_outline);
  if (surfaces.empty()) return {};
  const DefaultFloatMode float_mode;
  Shapes triangles;
  std::vector<std::size_t> surface_of;
  for (std::size_t at = 0; at < surfaces.size(); ++at) {
    for (Id id = 0; id < surfaces[at].count; ++id) {
      const Shape flat = bodies.tetrahedron(surfaces[at].first + id);
      if (surfaces[at].is_outline) {
        // A double cone, which meets the plane in the outline and winds as that does.
        triangles.push_back(Simplex{flat.point(0), flat.point(1), Point{0, 0, 1, 0}});
        triangles.push_back(Simplex{flat.point(1), flat.point(0), Point{0, 0, -1, 0}});
      } else {
        triangles.push_back(Simplex{flat.point(0), flat.point(1), flat.point(2)});
      }
      surface_of.resize(triangles.size(), at);
    }
  }
  const Mesh mesh = to_mesh(triangles);
  const RayChooser choose_ray(triangles);
  const Index index(std::move(triangles), {.engine = Engine::bvh, .threads = threads});
  FlatLists members;
  members.gather(bodies.size(), [&](const auto& add) {
    for (Id id = 0; id < bodies.size(); ++id) add(BodiesAccess::pieces(bodies)[id], id);
  });

  std::vector<BodyContact> contacts;
  for (Id piece = 0; piece < bodies.size(); ++piece) {
    if (members[piece].empty()) continue;
    const Point from = bodies.tetrahedron(piece).point(0);
    std::map<std::size_t, int> windings;
    for (Random random(1);; windings.clear()) {
      InterruptAccess::poll();
      const Point through = choose_ray(from, random);
      if (follow_ray(mesh, from, through, index.report(Ray(from, through)),
                     [&](Id id, int turn) { windings[surface_of[id]] += turn; }))
        break;
    }
    std::erase_if(windings, [&](const auto& entry) {
      const ClosedSurface& surface = surfaces[entry.first];
      return surface.first == BodiesAccess::parts(bodies)[piece] ||
             (surface.is_oriented ? entry.second : entry.second % 2) == 0;
    });
    for (const Id member : members[piece]) {
      if (windings.empty()) break;
      InterruptAccess::poll();
      for (const Id touched : index.report(bodies.tetrahedron(member)))
        windings.erase(surface_of[touched]);
    }
    for (const auto& entry : windings) {
      const Id first = surfaces[entry.first].first;
      contacts.push_back({std::min(first, piece), std::max(first, piece), 0});
    }
  }
  return contacts;
}

}  // namespace exact4::detail
