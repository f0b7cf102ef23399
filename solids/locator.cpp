#include <exact4/solids/locator.hpp>

#include <algorithm>
#include <optional>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/view.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>
#include <exact4/meshes/detail/rays.hpp>
#include <exact4/solids/detail/boolean/windings.hpp>
#include <exact4/solids/detail/space.hpp>
#include <exact4/solids/detail/surroundings.hpp>

namespace exact4 {
namespace {

/// What a ray from a point tells.
struct RayReport {
  /// Just beyond the point.
  int winding = 0;
  /// The tetrahedra that hold the point.
  std::vector<Id> touching;
};

/// Nothing if the ray grazes.
std::optional<RayReport> look(const Solid& solid, const Point& point, const Point& through,
                              const std::vector<Id>& met) {
  RayReport report;
  const auto cross = [&](Id id, int turn) {
    report.winding += turn;
    if (turn == 0) report.touching.push_back(id);
  };
  if (!detail::follow_ray(solid.tetrahedra(), point, through, met, cross)) return std::nullopt;
  return report;
}

bool is_on_boundary(const Solid& solid, const Index& index, const Point& point,
                    const Point& through, const RayReport& ahead) {
  if (ahead.touching.empty()) return false;
  // Where the boundary is flat or nearly so, the opposite ray is proof enough.
  const Point opposite = point + (point - through);
  const auto behind = look(solid, point, opposite, index.report(Ray(point, opposite)));
  if (behind &&
      detail::is_filled(solid, behind->winding) != detail::is_filled(solid, ahead.winding)) {
    return true;
  }
  Shapes touching;
  for (const Id id : ahead.touching) append(touching, detail::view(index.objects(), id));
  const detail::Walls walls = merged(detail::to_walls(to_mesh(touching)), solid.fill());
  return !is_uniform_round(point, walls, solid.fill(), through, ahead.winding);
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
  if (mesh.size() > 0) detail::require_within(points, solid_.dimension(), "point");
  std::vector<Location> locations(points.size(), Location::outside);
  if (mesh.size() == 0) return locations;

  const detail::DefaultFloatMode float_mode;
  const detail::RayChooser choose_ray(index_.objects());
  constexpr std::size_t block = 1 << 14;
  constexpr std::size_t grain = 64;
  for (std::size_t first = 0; first < points.size(); first += block) {
    const std::size_t count = std::min(block, points.size() - first);
    Shapes rays;
    for (std::size_t at = 0; at < count; ++at) {
      const Point point = detail::to_point(detail::view(points, first + at)[0]);
      detail::Random parallel(1);
      rays.push_back(Ray(point, choose_ray(point, parallel)));
    }
    const std::vector<std::vector<Id>> met = index_.report(rays);
    const auto locate_one = [&](std::size_t at) {
      const Point point = detail::to_point(detail::view(rays, at)[0]);
      Point through = detail::to_point(detail::view(rays, at)[1]);
      std::optional<RayReport> report = look(solid_, point, through, met[at]);
      for (detail::Random random(2); !report;) {
        through = choose_ray(point, random);
        report = look(solid_, point, through, index_.report(Ray(point, through)));
      }
      if (is_on_boundary(solid_, index_, point, through, *report)) return Location::boundary;
      return detail::is_filled(solid_, report->winding) ? Location::inside : Location::outside;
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
