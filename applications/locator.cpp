#include <exact4/applications/locator.hpp>

#include <algorithm>
#include <optional>

#include <exact4/applications/detail/boolean/windings.hpp>
#include <exact4/applications/detail/rays.hpp>
#include <exact4/applications/detail/surroundings.hpp>
#include <exact4/kernel/detail/float_mode.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/view.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4 {
namespace {

/// From the tetrahedra that a ray from the point meets. Nothing if it grazes.
std::optional<Location> locate_along(const Solid& solid, const Point& point, const Point& through,
                                     const std::vector<Id>& met) {
  const Mesh& mesh = solid.tetrahedra();
  int winding = 0;
  Mesh touching{{}, 4, {}};
  const auto cross = [&](Id id, int turn) {
    winding += turn;
    for (std::size_t k = 0; k < 4 && turn == 0; ++k) {
      touching.corners.push_back(static_cast<std::uint32_t>(touching.vertices.size()));
      touching.vertices.push_back(detail::Corners(mesh, id)[k]);
    }
  };
  if (!detail::follow_ray(mesh, point, through, met, cross)) return std::nullopt;
  if (touching.size() > 0) {
    const detail::Walls walls = merged(detail::to_walls(std::move(touching)), solid.fill());
    if (!is_uniform_round(point, walls, solid.fill(), through, winding)) return Location::boundary;
  }
  return detail::is_filled(solid, winding) ? Location::inside : Location::outside;
}

}  // namespace

Locator::Locator(const Solid& solid, const IndexOptions& options)
    : solid_(solid), index_(to_shapes(solid.tetrahedra()), options), threads_(options.threads) {}

Location Locator::locate(const Point& point) const { return locate(Shapes{point}).front(); }

std::vector<Location> Locator::locate(const Shapes& points, const Progress& progress) const {
  if (!points.empty() && (points.kind() != ShapeKind::simplex || points.points_per_shape() != 1)) {
    throw ArgumentError("only points can be located");
  }
  const Mesh& mesh = solid_.tetrahedra();
  std::vector<Location> locations(points.size(), Location::outside);
  if (mesh.size() == 0) return locations;

  const detail::DefaultFloatMode float_mode;
  const detail::Aim aim(index_.objects());
  constexpr std::size_t block = 1 << 14;
  constexpr std::size_t grain = 64;
  for (std::size_t first = 0; first < points.size(); first += block) {
    const std::size_t count = std::min(block, points.size() - first);
    Shapes rays;
    for (std::size_t at = 0; at < count; ++at) {
      const Point point = detail::to_point(detail::view(points, first + at)[0]);
      detail::Random parallel(1);
      rays.push_back(Ray(point, aim(point, parallel)));
    }
    const std::vector<std::vector<Id>> met = index_.report(rays);
    const auto locate_one = [&](std::size_t at) {
      const Point point = detail::to_point(detail::view(rays, at)[0]);
      std::optional<Location> location =
          locate_along(solid_, point, detail::to_point(detail::view(rays, at)[1]), met[at]);
      for (detail::Random random(2); !location;) {
        const Point through = aim(point, random);
        location = locate_along(solid_, point, through, index_.report(Ray(point, through)));
      }
      return *location;
    };
    detail::with_threads(count > grain ? threads_ : 1, [&] {
      detail::parallel_for(count, grain, [&](std::size_t from, std::size_t to) {
        for (std::size_t at = from; at < to; ++at) locations[first + at] = locate_one(at);
      });
    });
    if (progress) progress(first + count, points.size());
  }
  return locations;
}

}  // namespace exact4
