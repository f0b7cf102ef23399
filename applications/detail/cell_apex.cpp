#include <exact4/applications/detail/cell_apex.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include <exact4/applications/detail/lists.hpp>
#include <exact4/applications/detail/local_frame.hpp>
#include <exact4/kernel/detail/gmp.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/predicates/detail/determinant.hpp>

namespace exact4::detail {
namespace {

using Frame = LocalFrame<3>;
using Vector = Frame::Vector;

/// A tetrahedron less high than this, in a cell about 1 across, may owe its volume to rounded
/// coordinates: it then lies in a bent face, where it can overlap the next cell.
constexpr double well_shaped = 0.01;

double dot(const Vector& a, const Vector& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

/// A cell's triangles in its own frame.
class Cell {
 public:
  Cell(std::vector<Point> points, std::vector<Triangle> triangles)
      : triangles_(std::move(triangles)), frame_(std::move(points), triangles_) {
    for (const Triangle& triangle : triangles_) {
      Wall wall{{}, frame_.cone({}, triangle)};
      for (std::size_t k = 0; k < 3; ++k) {
        Vector unit{};
        unit[k] = 1;
        wall.normal[k] = frame_.cone(unit, triangle) - wall.offset;
      }
      const double length = std::max(std::sqrt(dot(wall.normal, wall.normal)), Frame::certain);
      for (double& component : wall.normal) component /= length;
      wall.offset /= length;
      walls_.push_back(wall);
    }
  }

  /// The least height of a tetrahedron coned from the vertex, or any that is at most `floor`.
  double least_height(std::uint32_t vertex, double floor) const {
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t at = 0; at < walls_.size() && least > floor; ++at) {
      if (contains(triangles_[at], vertex)) continue;
      least = std::min(least, walls_[at].height(frame_.local(vertex)));
    }
    return least;
  }

  bool is_seen_from(std::uint32_t vertex) const {
    return std::ranges::all_of(triangles_, [&](const Triangle& triangle) {
      return contains(triangle, vertex) || frame_.sees(vertex, triangle);
    });
  }

  /// A point that sees every triangle from well inside, if one is found.
  std::optional<Point> inner_point() const {
    const Vector deepest = deepest_point();
    const double depth = nearest_wall(deepest).height(deepest);
    if (depth <= 0) return std::nullopt;
    // The coarsest grid that costs little depth keeps the numbers short.
    int exponent = 0;
    std::frexp(depth / 4, &exponent);
    Vector snapped{};
    for (std::size_t k = 0; k < 3; ++k) {
      snapped[k] = std::ldexp(std::round(std::ldexp(deepest[k], -exponent)), exponent);
    }
    Point point = lift(snapped);
    const auto sees = [&](const Triangle& triangle) { return frame_.sees(point, triangle); };
    return std::ranges::all_of(triangles_, sees) ? std::optional(point) : std::nullopt;
  }

 private:
  struct Wall {
    Vector normal;
    double offset;
    double height(const Vector& point) const { return dot(normal, point) + offset; }
  };

  const Wall& nearest_wall(const Vector& point) const {
    return *std::ranges::min_element(walls_, {},
                                     [&](const Wall& wall) { return wall.height(point); });
  }

  /// Maximises the least height by the ellipsoid method: the ellipsoid is centre + axes * ball.
  Vector deepest_point() const {
    Vector centre{};
    std::array<Vector, 3> axes{{{2, 0, 0}, {0, 2, 0}, {0, 0, 2}}};
    std::pair best{-std::numeric_limits<double>::infinity(), centre};
    const double across = std::sqrt(9.0 / 8);
    const double along = 0.75;
    for (int step = 0; step < 600; ++step) {
      const Wall& wall = nearest_wall(centre);
      const double height = wall.height(centre);
      if (height > best.first) best = {height, centre};
      Vector pull{dot(axes[0], wall.normal), dot(axes[1], wall.normal), dot(axes[2], wall.normal)};
      // No point of the ellipsoid is higher than the centre by more than this.
      const double gain = std::sqrt(dot(pull, pull));
      if (gain == 0 || height + gain <= std::max(0.0, 1.125 * best.first)) break;
      for (double& component : pull) component /= gain;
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

  /// The point of R^4 over a local one: exactly in a flat cell's hyperplane, so that the cell stays
  /// flat, and otherwise rounded to doubles at the vertices' mean distance from it.
  Point lift(const Vector& local) const {
    const std::array<int, 3>& axes = frame_.axes();
    const int dropped = 6 - axes[0] - axes[1] - axes[2];
    const auto offset = [&](std::size_t vertex, int axis) -> mpq_class {
      return to_mpq(view(frame_.point(vertex)), axis) - to_mpq(view(frame_.point(0)), axis);
    };
    const std::array<mpq_class, 3> slopes = slopes_of_largest_cone(offset, dropped);
    mpq_class bend;
    bool is_flat = true;
    for (std::size_t vertex = 1; vertex < frame_.size(); ++vertex) {
      bend += offset(vertex, dropped);
      for (std::size_t k = 0; k < 3; ++k) bend -= slopes[k] * offset(vertex, axes[k]);
      is_flat = is_flat && bend == 0;
    }
    std::array<mpq_class, 4> exact;
    exact[dropped] = to_mpq(view(frame_.point(0)), dropped) + bend / frame_.size();
    for (std::size_t k = 0; k < 3; ++k) {
      exact[axes[k]] = frame_.global(k, local[k]);
      exact[dropped] += slopes[k] * (exact[axes[k]] - to_mpq(view(frame_.point(0)), axes[k]));
    }
    Point point{to_rational(exact[0]), to_rational(exact[1]), to_rational(exact[2]),
                to_rational(exact[3])};
    if (is_flat || !frame_.is_double()) return point;
    const auto& [x, y, z, w] = point.to_doubles();
    return std::isfinite(x + y + z + w) ? Point{x, y, z, w} : point;
  }

  /// How the dropped coordinate grows with the others, by Cramer's rule.
  template <class Offset>
  std::array<mpq_class, 3> slopes_of_largest_cone(Offset offset, int dropped) const {
    const Triangle& base = *std::ranges::max_element(
        triangles_, {}, [&](const Triangle& t) { return std::abs(frame_.cone({}, t)); });
    const auto minor_on = [&](const std::array<int, 3>& axes) {
      std::array<std::array<mpq_class, 3>, 3> rows;
      for (std::size_t row = 0; row < 3; ++row) {
        for (std::size_t k = 0; k < 3; ++k) rows[row][k] = offset(base[row], axes[k]);
      }
      return determinant(rows);
    };
    const mpq_class whole = minor_on(frame_.axes());
    std::array<mpq_class, 3> slopes;
    for (std::size_t k = 0; k < 3 && whole != 0; ++k) {
      std::array<int, 3> axes = frame_.axes();
      axes[k] = dropped;
      slopes[k] = minor_on(axes) / whole;
    }
    return slopes;
  }

  std::vector<Triangle> triangles_;
  Frame frame_;
  std::vector<Wall> walls_;
};

}  // namespace

Apex choose_apex(std::span<const Point> vertices, std::span<const Triangle> triangles) {
  std::vector<std::uint32_t> used;
  for (const Triangle& triangle : triangles)
    used.insert(used.end(), triangle.begin(), triangle.end());
  sort_unique(used);
  if (used.size() <= 4) return {used.front(), std::nullopt, false};

  std::vector<Point> points;
  points.reserve(used.size());
  for (const std::uint32_t vertex : used) points.push_back(vertices[vertex]);
  std::vector<Triangle> local(triangles.begin(), triangles.end());
  for (Triangle& triangle : local) {
    for (std::uint32_t& corner : triangle) corner = position_in(used, corner);
  }
  const Cell cell(std::move(points), std::move(local));

  std::optional<std::uint32_t> best;
  double best_height = -Frame::certain;
  for (std::uint32_t vertex = 0; vertex < used.size() && best_height < well_shaped; ++vertex) {
    poll_now_and_then(vertex);
    const double height = cell.least_height(vertex, best_height);
    if (height > best_height && cell.is_seen_from(vertex)) {
      best = vertex;
      best_height = height;
    }
  }
  if (best_height < well_shaped) {
    // A point that is no double comes of a flat cell, where thin tetrahedra are still sound.
    std::optional<Point> inner = cell.inner_point();
    const bool keeps_doubles = best_height > Frame::certain && vertices[used[*best]].is_double();
    if (inner && (inner->is_double() || !keeps_doubles)) return {0, std::move(inner), false};
  }
  return {used[best.value_or(0)], std::nullopt, !best};
}

}  // namespace exact4::detail
