#include <exact4/meshes/detail/cutting/cut_face.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include <exact4/meshes/detail/cutting/local_chart.hpp>
#include <exact4/meshes/detail/cutting/polygon_search.hpp>
#include <exact4/predicates/orientation.hpp>

// Triangles that are all positive, and whose boundaries add up to the polygon, cover each point as
// often as the polygon winds round it. So no diagonal needs testing against the edges. Flat
// triangles may be among them, since each side of one lies in the other two.
//
// Signs are taken in a view: a parallel projection. All views that do not flatten a plane polygon
// agree on it. A bent one is seen along the axes and, in R^3, along its normal.
namespace exact4::detail {
namespace {

using FaceChart = LocalChart<2>;
using Cycle = std::span<const std::uint32_t>;

/// thickest_cut() takes cubic time.
constexpr std::size_t most_corners_to_search = 2048;
constexpr std::size_t most_corners_to_search_quickly = 32;

std::vector<Triangle> fan_of(std::size_t count) {
  std::vector<Triangle> fan;
  for (std::uint32_t k = 1; k + 1 < count; ++k) fan.push_back({0, k, k + 1});
  return fan;
}

bool all_at_least(Sign least, const FaceChart& chart, const std::vector<Triangle>& triangles) {
  return std::ranges::all_of(triangles, [&](const Triangle& t) { return turn(chart, t) >= least; });
}

FaceChart chart_of(std::vector<Point> corners) {
  const auto count = static_cast<std::uint32_t>(corners.size());
  std::vector<FaceChart::Facet> edges(count);
  for (std::uint32_t k = 0; k < count; ++k) edges[k] = {k, (k + 1) % count};
  return {std::move(corners), edges};
}

/// A cut without a negative triangle, or nothing. With more corners than `most_to_optimise`, any
/// such cut will do.
std::vector<Triangle> sound_cut(const FaceChart& chart, std::size_t most_to_optimise) {
  std::vector<Triangle> fan = fan_of(chart.size());
  const bool can_search = chart.size() <= most_corners_to_search;
  std::vector<Triangle> cut;
  if (chart.size() > most_to_optimise) {
    cut = all_at_least(Sign::positive, chart, fan) ? fan : clip_ears(chart);
    if (cut.empty() && can_search && has_crossing_sides(chart)) return {};
  }
  if (cut.empty() && can_search) cut = thickest_cut(chart, Sign::positive);
  if (cut.empty() && all_at_least(Sign::zero, chart, fan)) return fan;
  if (cut.empty() && can_search) cut = thickest_cut(chart, Sign::zero);
  return cut;
}

/// Roughly the sum of the fan's normals. Nothing off w = 0, or if they nearly cancel.
std::optional<Vector3> normal_of(std::span<const Point> vertices, Cycle cycle) {
  const auto at = [&](std::size_t k) -> const std::array<double, 4>& {
    return vertices[cycle[k]].to_doubles();
  };
  if (at(0)[3] != 0 || at(1)[3] != 0) return std::nullopt;
  const auto spoke = [&](std::size_t k) {
    return linear::tabulate<3>([&](std::size_t axis) { return at(k)[axis] - at(0)[axis]; });
  };
  Vector3 total{};
  double largest_term = 0;
  for (std::size_t k = 1; k + 1 < cycle.size(); ++k) {
    if (at(k + 1)[3] != 0) return std::nullopt;
    const Vector3 terms = cross(spoke(k), spoke(k + 1));
    total += terms;
    for (const double term : terms) largest_term = std::max(largest_term, std::abs(term));
  }
  const double length = std::abs(total[0]) + std::abs(total[1]) + std::abs(total[2]);
  if (!std::isfinite(length) || length <= largest_term / 16) return std::nullopt;
  // From an area to a length like the polygon's, so that it can be added to a corner.
  return total / std::sqrt(length);
}

/// The quick test that most polygons pass.
bool is_fan_seen_along(const Vector3& normal, std::span<const Point> vertices, Cycle cycle) {
  const Point& hub = vertices[cycle[0]];
  const auto& [x, y, z, w] = hub.to_doubles();
  if (!std::isfinite(x + y + z)) return false;
  const Point above{x + normal[0], y + normal[1], z + normal[2], 0};
  const Point beyond{x, y, z, 1};
  for (std::size_t k = 1; k + 1 < cycle.size(); ++k) {
    if (orientation(hub, vertices[cycle[k]], vertices[cycle[k + 1]], above, beyond) !=
        Sign::positive) {
      return false;
    }
  }
  return true;
}

std::vector<Triangle> sound_cut_along(const Vector3& normal, std::vector<Point> corners) {
  const std::size_t up =
      std::ranges::max_element(normal, {}, [](double x) { return std::abs(x); }) - normal.begin();
  for (Point& corner : corners) {
    const auto shadow = [&](std::size_t axis) {
      return corner[axis] - Rational(normal[axis] / normal[up]) * corner[up];
    };
    corner = {shadow((up + 1) % 3), shadow((up + 2) % 3), 0, 0};
  }
  const FaceChart chart = chart_of(std::move(corners));
  std::vector<Triangle> cut = sound_cut(chart, most_corners_to_search_quickly);
  const auto has_area = [&](const Triangle& t) { return turn(chart, t) == Sign::positive; };
  return std::ranges::any_of(cut, has_area) ? cut : std::vector<Triangle>();
}

/// `triangles` count along the cycle. If there are none, the fan stands in as a signed sum.
FaceCut on_vertices(std::vector<Triangle> triangles, Cycle cycle) {
  const bool is_signed = triangles.empty() && cycle.size() > 2;
  if (is_signed) triangles = fan_of(cycle.size());
  for (Triangle& triangle : triangles) {
    for (std::uint32_t& corner : triangle) corner = cycle[corner];
  }
  return {std::move(triangles), is_signed};
}

}  // namespace

FaceCut cut_face(std::span<const Point> vertices, Cycle cycle) {
  std::vector<Triangle> cut = fan_of(cycle.size());
  if (cycle.size() <= 3) return on_vertices(std::move(cut), cycle);
  const FaceChart chart = chart_of(points_at(vertices, cycle));
  // A regular polygon's ears are some 5 / n^2 thick. Far thinner ones come from corners that are
  // collinear but for rounding.
  const auto count = static_cast<double>(cycle.size());
  const double thick_enough = std::min(0.01, 1 / (count * count));
  const auto is_thin = [&](const Triangle& t) { return thickness(chart, t) < thick_enough; };
  if (std::ranges::any_of(cut, is_thin)) cut = sound_cut(chart, most_corners_to_search);
  return on_vertices(std::move(cut), cycle);
}

FaceCut cut_polygon(std::span<const Point> vertices, Cycle cycle) {
  std::vector<Triangle> cut = fan_of(cycle.size());
  if (cycle.size() <= 3) return on_vertices(std::move(cut), cycle);
  const std::optional<Vector3> normal = normal_of(vertices, cycle);
  if (!normal || !is_fan_seen_along(*normal, vertices, cycle)) {
    const FaceChart chart = chart_of(points_at(vertices, cycle));
    if (!all_at_least(Sign::positive, chart, cut)) {
      cut = sound_cut(chart, most_corners_to_search_quickly);
    }
    if (cut.empty() && normal) cut = sound_cut_along(*normal, points_at(vertices, cycle));
  }
  return on_vertices(std::move(cut), cycle);
}

}  // namespace exact4::detail
