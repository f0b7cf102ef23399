#include <exact4/meshes/detail/cutting/cell_apex.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/detail/polling.hpp>

namespace exact4::detail {
namespace {

using CellAxes = LocalFrame<3>;

/// A tetrahedron less high than this, in a cell about 1 across, may owe its volume to rounded
/// coordinates: it then lies in a bent face, where it can overlap the next cell.
constexpr double well_shaped = 0.01;

/// The planes of a cell's triangles, in its own frame.
class Walls {
 public:
  explicit Walls(const CellView& cell) : cell_(cell), frame_(cell.frame()) {
    for (const Triangle& triangle : cell.triangles()) {
      if (cell.is_flat(triangle)) continue;
      triangles_.push_back(triangle);
      Wall wall{{}, frame_.cone({}, triangle)};
      for (std::size_t k = 0; k < 3; ++k) {
        Vector3 unit{};
        unit[k] = 1;
        wall.normal[k] = frame_.cone(unit, triangle) - wall.offset;
      }
      const double length = std::max(std::sqrt(dot(wall.normal, wall.normal)), CellAxes::certain);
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
  std::optional<Apex> inner_apex() const {
    if (walls_.empty()) return std::nullopt;
    const Vector3 deepest = deepest_point();
    const double depth = nearest_wall(deepest).height(deepest);
    if (depth <= 0) return std::nullopt;
    // The coarsest grid that costs little depth keeps the numbers short.
    int exponent = 0;
    std::frexp(depth / 4, &exponent);
    Vector3 snapped{};
    for (std::size_t k = 0; k < 3; ++k) {
      snapped[k] = std::ldexp(std::round(std::ldexp(deepest[k], -exponent)), exponent);
    }
    Point point = cell_.point_near(snapped);
    const auto sees = [&](const Triangle& triangle) { return frame_.sees(point, triangle); };
    if (!std::ranges::all_of(triangles_, sees)) return std::nullopt;
    return Apex{0, std::move(point), depth};
  }

 private:
  struct Wall {
    Vector3 normal;
    double offset;
    double height(const Vector3& point) const { return dot(normal, point) + offset; }
  };

  const Wall& nearest_wall(const Vector3& point) const {
    return *std::ranges::min_element(walls_, {},
                                     [&](const Wall& wall) { return wall.height(point); });
  }

  /// Maximises the least height by the ellipsoid method: the ellipsoid is centre + axes * ball.
  Vector3 deepest_point() const {
    Vector3 centre{};
    std::array<Vector3, 3> axes{{{2, 0, 0}, {0, 2, 0}, {0, 0, 2}}};
    std::pair best{-std::numeric_limits<double>::infinity(), centre};
    const double across = std::sqrt(9.0 / 8);
    const double along = 0.75;
    for (int step = 0; step < 600; ++step) {
      const Wall& wall = nearest_wall(centre);
      const double height = wall.height(centre);
      if (height > best.first) best = {height, centre};
      Vector3 pull{dot(axes[0], wall.normal), dot(axes[1], wall.normal), dot(axes[2], wall.normal)};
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

  const CellView& cell_;
  const CellAxes& frame_;
  /// Those that are not flat, and the plane of each.
  std::vector<Triangle> triangles_;
  std::vector<Wall> walls_;
};

}  // namespace

std::optional<Apex> choose_apex(const CellView& cell) {
  const Walls walls(cell);
  std::optional<Apex> best;
  double best_height = -CellAxes::certain;
  const std::size_t count = cell.frame().size();
  for (std::uint32_t vertex = 0; vertex < count && best_height < well_shaped; ++vertex) {
    poll_now_and_then(vertex);
    const double height = walls.least_height(vertex, best_height);
    if (height > best_height && walls.is_seen_from(vertex)) {
      best = {vertex, std::nullopt, height};
      best_height = height;
    }
  }
  if (best_height >= well_shaped) return best;
  // A point that is no double comes of a flat cell, where thin tetrahedra are still sound.
  const std::optional<Apex> inner = walls.inner_apex();
  const bool keeps_doubles =
      best_height > CellAxes::certain && cell.frame().point(best->vertex).is_double();
  return inner && (inner->inner->is_double() || !keeps_doubles) ? inner : best;
}

}  // namespace exact4::detail
