#include <exact4/applications/locator.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include <exact4/applications/detail/boolean/windings.hpp>
#include <exact4/applications/detail/corners.hpp>
#include <exact4/applications/detail/faces.hpp>
#include <exact4/applications/detail/lists.hpp>
#include <exact4/applications/detail/random.hpp>
#include <exact4/kernel/detail/float_mode.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/view.hpp>
#include <exact4/kernel/error.hpp>

// Winding numbers are counted along rays. A ray that grazes anything is given up for another, so
// the random choices cost time, never truth.
namespace exact4 {
namespace {

using detail::Cancelling;
using detail::Corners;
using detail::is_filled;

/// A double of about the size of the point's coordinates.
double magnitude_of(const Point& point) {
  double magnitude = 0x1p-400;
  for (const double x : point.to_doubles()) magnitude = std::max(magnitude, std::abs(x));
  return std::min(magnitude, 0x1p400);
}

Point random_point(detail::Random& random, double reach) {
  const auto next = [&] { return (2 * random.uniform() - 1) * reach; };
  return {next(), next(), next(), next()};
}

/// The nearest doubles, if there are any.
Point shortened(const Point& point) {
  const auto [x, y, z, w] = point.to_doubles();
  return std::isfinite(x + y + z + w) ? Point{x, y, z, w} : point;
}

/// The winding number just beyond `from` on a ray that meets these tetrahedra; nothing if it
/// grazes.
std::optional<int> winding_along(const Mesh& mesh, const Point& from, const Point& through,
                                 const std::vector<Id>& met, bool& starts_on_mesh) {
  int winding = 0;
  for (const Id id : met) {
    const Corners corners(mesh, id);
    const Sign side = corners.position_of(from) < 4 ? Sign::zero : corners.side_of(from);
    if (side != Sign::zero) {
      if (!corners.is_passed_cleanly(from, through)) return std::nullopt;
      winding -= static_cast<int>(side);
    } else if (corners.side_of(through) != Sign::zero) {
      starts_on_mesh = true;
    } else if (!corners.is_flat()) {
      return std::nullopt;
    }
  }
  return winding;
}

/// The surroundings of one point.
class Neighbourhood {
 public:
  Neighbourhood(const Solid& solid, const Index& index, const Point& point)
      : solid_(solid), mesh_(solid.tetrahedra()), index_(index), point_(point) {}

  Location locate() {
    const std::vector<Id> touching = index_.report(point_);
    if (!touching.empty() && is_seen_to_divide(touching)) return Location::boundary;
    for (;;) {
      const Point direction = random_point(random_, magnitude_of(point_));
      const std::optional<int> ahead = winding_towards(point_ + direction);
      if (!ahead) continue;
      const std::optional<bool> is_uniform = is_uniform_round(touching, point_ - direction, *ahead);
      if (!is_uniform) continue;
      if (!*is_uniform) return Location::boundary;
      return is_filled(solid_, *ahead) ? Location::inside : Location::outside;
    }
  }

 private:
  std::optional<int> winding_towards(const Point& through) const {
    if (through == point_) return std::nullopt;
    bool starts_on_mesh = false;
    return winding_along(mesh_, point_, through, index_.report(Ray(point_, through)),
                         starts_on_mesh);
  }

  /// The quick proof of a boundary: rays that pass ever closer to either side of a tetrahedron.
  bool is_seen_to_divide(const std::vector<Id>& touching) {
    std::array<bool, 2> is_seen{};
    for (const double gap : {0x1p-10, 0x1p-30, 0x1p-90, 0x1p-270}) {
      const Corners corners(mesh_, touching[random_.bits() % touching.size()]);
      const Point middle = 0.25 * (corners[0] + corners[1] + corners[2] + corners[3]);
      const Point aside = random_point(random_, gap * magnitude_of(corners[1] - corners[0]));
      for (const Point& through : {middle + aside, middle - aside}) {
        const std::optional<int> winding =
            winding_towards(gap > 0x1p-50 ? shortened(through) : through);
        if (winding) is_seen[is_filled(solid_, *winding) ? 1 : 0] = true;
      }
      if (is_seen[0] && is_seen[1]) return true;
    }
    return false;
  }

  /// The tetrahedra, and the cone from `apex` over their rim.
  Shapes closed_up(const std::vector<Id>& ids, const Point& apex) const {
    Shapes shapes;
    for (const Id id : ids) shapes.push_back(index_.objects()[id]);
    const Mesh open = to_mesh(shapes);
    const detail::Faces facets = detail::Faces::facets(open);
    const auto rule = solid_.fill() == Fill::even_odd ? Cancelling::always : Cancelling::if_opposed;
    for (const std::uint32_t use : facets.uncancelled(rule)) {
      std::vector<Point> cone = shapes[facets.simplex(use)].points();
      cone[3 - use % 4] = apex;
      std::swap(cone[0], cone[1]);
      shapes.push_back(Simplex(cone));
    }
    return shapes;
  }

  /// Whether all cells at the point are alike. The tetrahedra there, closed by a cone from `apex`,
  /// wind round those cells as the solid does, but for a constant: on the side away from the apex
  /// they do not wind at all, and the solid `offset` times. Nothing if the apex is badly placed.
  std::optional<bool> is_uniform_round(const std::vector<Id>& touching, const Point& apex,
                                       int offset) const {
    if (touching.empty()) return true;
    const Arrangement local(closed_up(touching, apex), {.engine = Engine::scan, .threads = 1});
    std::vector<Arrangement::Face> faces{local.locate(point_)};
    if (local.label(faces[0]).back().tetrahedron >= touching.size()) return std::nullopt;
    while (faces.front().dimension < 4) {
      std::vector<Arrangement::Face> higher;
      for (const Arrangement::Face face : faces) {
        const auto cofaces = face.dimension < 4 ? local.coboundary(face) : std::vector{face};
        higher.insert(higher.end(), cofaces.begin(), cofaces.end());
      }
      detail::sort_unique(faces = std::move(higher));
    }
    const auto windings = detail::wind_cells(local, [](Id) { return 0U; });
    return std::ranges::all_of(faces, [&](Arrangement::Face cell) {
      return is_filled(solid_, offset + detail::winding_of(windings[cell.id], 0)) ==
             is_filled(solid_, offset);
    });
  }

  const Solid& solid_;
  const Mesh& mesh_;
  const Index& index_;
  const Point& point_;
  detail::Random random_{2};
};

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
  detail::Random random(1);
  const Point target = random_point(random, 4 * magnitude_of(mesh.vertices[mesh.corners[0]]));
  constexpr std::size_t block = 1 << 14;
  constexpr std::size_t grain = 64;
  for (std::size_t first = 0; first < points.size(); first += block) {
    const std::size_t count = std::min(block, points.size() - first);
    const auto point_at = [&](std::size_t at) {
      return detail::to_point(detail::view(points, first + at)[0]);
    };
    Shapes rays;
    for (std::size_t at = 0; at < count; ++at) rays.push_back(Ray(point_at(at), target));
    const std::vector<std::vector<Id>> met = index_.report(rays);
    const auto locate_one = [&](std::size_t at) {
      const Point point = point_at(at);
      bool is_on_mesh = false;
      const std::optional<int> winding = winding_along(mesh, point, target, met[at], is_on_mesh);
      if (!winding || is_on_mesh || point == target) {
        return Neighbourhood(solid_, index_, point).locate();
      }
      return is_filled(solid_, *winding) ? Location::inside : Location::outside;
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
