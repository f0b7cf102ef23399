#include <exact4/meshes/detail/cutting/cell_apex.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/detail/polling.hpp>

// Ranks a cell's vertices by their least height over its triangles. If none is high enough, it
// seeks the deepest inner point: a linear programme, solved roughly and then checked exactly.
namespace exact4::detail {
namespace {

using CellChart = LocalChart<3>;

/// A tetrahedron less high than this, in a cell about 1 across, may owe its volume to rounded
/// coordinates: it then lies in a bent face, where it can overlap the next cell.
constexpr double well_shaped = 0.01;

/// The planes of a cell's triangles, in its own chart.
class CellPlanes {
 public:
  explicit CellPlanes(const CellView& cell) : cell_(cell), chart_(cell.chart()) {
    for (const Triangle& triangle : cell.triangles()) {
      if (cell.is_flat(triangle)) continue;
      triangles_.push_back(triangle);
      Plane plane{{}, chart_.cone({}, triangle)};
      for (std::size_t k = 0; k < 3; ++k) {
        Vector3 unit{};
        unit[k] = 1;
        plane.normal[k] = chart_.cone(unit, triangle) - plane.offset;
      }
      const double length =
          std::max(std::sqrt(dot(plane.normal, plane.normal)), CellChart::certain);
      plane.normal /= length;
      plane.offset /= length;
      planes_.push_back(plane);
    }
  }

  /// The least height of a tetrahedron coned from the vertex, or any that is at most `floor`.
  double least_height(std::uint32_t vertex, double floor) const {
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t at = 0; at < planes_.size() && least > floor; ++at) {
      if (contains(triangles_[at], vertex)) continue;
      least = std::min(least, planes_[at].height(chart_.local(vertex)));
    }
    return least;
  }

  bool is_seen_from(std::uint32_t vertex) const {
    return std::ranges::all_of(triangles_, [&](const Triangle& triangle) {
      return contains(triangle, vertex) || chart_.sees(vertex, triangle);
    });
  }

  /// A point that sees every triangle from well inside, if one is found.
  std::optional<Apex> inner_apex() const {
    if (planes_.empty()) return std::nullopt;
    const Vector3 deepest = deepest_point();
    const double depth = nearest_plane(deepest).height(deepest);
    if (depth <= 0) return std::nullopt;
    // The coarsest grid that costs little depth keeps the numbers short.
    int exponent = 0;
    std::frexp(depth / 4, &exponent);
    Vector3 snapped{};
    for (std::size_t k = 0; k < 3; ++k) {
      snapped[k] = std::ldexp(std::round(std::ldexp(deepest[k], -exponent)), exponent);
    }
    Point point = cell_.point_near(snapped);
    const auto sees = [&](const Triangle& triangle) { return chart_.sees(point, triangle); };
    if (!std::ranges::all_of(triangles_, sees)) return std::nullopt;
    return Apex{0, std::move(point), depth};
  }

 private:
  struct Plane {
    Vector3 normal;
    double offset;
    double height(const Vector3& point) const { return dot(normal, point) + offset; }
  };

  const Plane& nearest_plane(const Vector3& point) const {
    return *std::ranges::min_element(planes_, {},
                                     [&](const Plane& plane) { return plane.height(point); });
  }

  /// Maximises the least height by the ellipsoid method: the ellipsoid is centre + axes * ball.
  Vector3 deepest_point() const {
    Vector3 centre{};
    std::array<Vector3, 3> axes{{{2, 0, 0}, {0, 2, 0}, {0, 0, 2}}};
    std::pair best{-std::numeric_limits<double>::infinity(), centre};
    const double across = std::sqrt(9.0 / 8);
    const double along = 0.75;
    for (int step = 0; step < 600; ++step) {
      const Plane& plane = nearest_plane(centre);
      const double height = plane.height(centre);
      if (height > best.first) best = {height, centre};
      Vector3 pull{dot(axes[0], plane.normal), dot(axes[1], plane.normal),
                   dot(axes[2], plane.normal)};
      // No point of the ellipsoid is higher than the centre by more than this.
      const double gain = std::sqrt(dot(pull, pull));
      if (gain == 0 || height + gain <= std::max(0.0, 1.125 * best.first)) break;
      pull /= gain;
      for (std::size_t k = 0; k < 3; ++k) {
        const double reach = dot({axes[0][k], axes[1][k], axes[2][k]}, pull);
        centre[k] += reach / 4;
        for (std::size_t a = 0; a < 3; ++a) {
          axes[a][k] = across * axes[a][k] + (along - across) * reach * pull[a];
        }
      }
    }
    return best.second;
  }

  const CellView& cell_;
  const CellChart& chart_;
  /// Those that are not flat, and the plane of each.
  std::vector<Triangle> triangles_;
  std::vector<Plane> planes_;
};

}  // namespace

std::optional<Apex> choose_apex(const CellView& cell) {
  const CellPlanes planes(cell);
  std::optional<Apex> best;
  double best_height = -CellChart::certain;
  const std::size_t count = cell.chart().size();
  for (std::uint32_t vertex = 0; vertex < count && best_height < well_shaped; ++vertex) {
    poll_now_and_then(vertex);
    const double height = planes.least_height(vertex, best_height);
    if (height > best_height && planes.is_seen_from(vertex)) {
      best = {vertex, std::nullopt, height};
      best_height = height;
    }
  }
  if (best_height >= well_shaped) return best;
  // An inner point that is no double mostly means a flat cell, where thin tetrahedra do no harm. A
  // vertex then serves, to keep the mesh in doubles.
  const std::optional<Apex> inner = planes.inner_apex();
  const bool keeps_doubles =
      best_height > CellChart::certain && cell.chart().point(best->vertex).is_double();
  return inner && (inner->inner->is_double() || !keeps_doubles) ? inner : best;
}

}  // namespace exact4::detail
