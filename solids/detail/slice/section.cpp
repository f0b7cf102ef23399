#include <exact4/solids/detail/slice/section.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <map>
#include <utility>

#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/kernel/numbers/detail/integer_vector.hpp>
#include <exact4/meshes/detail/faces.hpp>
#include <exact4/predicates/orientation.hpp>

namespace exact4::detail {
namespace {

using Polygon = std::vector<std::uint32_t>;

constexpr Turns from_below{1, 0};
constexpr Turns from_above{0, 1};
constexpr Turns from_both_sides{1, 1};

bool is_odd_permutation(const Polygon& corners) {
  bool odd = false;
  for (std::size_t later = 0; later < corners.size(); ++later) {
    for (std::size_t k = 0; k < later; ++k) odd ^= corners[k] > corners[later];
  }
  return odd;
}

/// The height above the hyperplane, in integers. Up is the way that the given axis points, however
/// the equation is written.
Homogeneous<4> height_function(const Hyperplane& hyperplane, std::size_t axis) {
  const Rational scale = 1 / hyperplane.normal[axis];
  Homogeneous<4> function = to_homogeneous(scale * hyperplane.normal);
  const mpq_class offset = to_mpq(scale * hyperplane.offset);
  for (int k = 0; k < 4; ++k) function[k] *= offset.get_den();
  function[4] *= -offset.get_num();
  return function;
}

class SectionBuilder {
 public:
  SectionBuilder(const Mesh& mesh, const Hyperplane& hyperplane)
      : mesh_(mesh),
        axis_(nearest_axis(hyperplane.normal)),
        height_(height_function(hyperplane, axis_)),
        sides_(mesh.vertices.size()) {
    pieces_.mesh.corners_per_simplex = mesh.corners_per_simplex - 1;
    parallel_for(sides_.size(), 1024, [&](std::size_t first, std::size_t last) {
      mpz_class height;
      for (std::size_t id = first; id < last; ++id) {
        dot(height_, to_homogeneous(mesh.vertices[id]), height);
        sides_[id] = sign_of(height);
      }
    });
  }

  void cut_boundary(const Polygon& corners, std::uint32_t source) {
    if (count(corners, Sign::negative) == 0) {
      cut_from(Sign::positive, corners, from_above, source);
    } else {
      const bool is_crossed = count(corners, Sign::positive) > 0;
      cut_from(Sign::negative, corners, is_crossed ? from_both_sides : from_below, source);
    }
  }

  void cut_open(const Polygon& corners, std::uint32_t source) {
    if (count(corners, Sign::zero) < corners.size()) return cut_boundary(corners, source);
    if (corners.size() == 3) {
      const Polygon points = own_points(corners);
      for (std::size_t k = 0; k < 3; ++k) add({points[k], points[(k + 1) % 3]}, {}, source);
      return;
    }
    const Polygon points = positive(own_points(corners));
    for (const auto& [a, b, c] : outward_facets(points.data())) add({a, b, c}, {}, source);
  }

  /// The section is the join of the corners in the hyperplane with the product of the simplices
  /// below and above it. Staircases in the order of the vertices cut neighbours alike.
  void cut_pentatope(const Polygon& corners, std::uint32_t source) {
    Polygon below, level, above;
    for (const std::uint32_t corner : sorted(corners)) {
      (side(corner) == Sign::zero       ? level
       : side(corner) == Sign::negative ? below
                                        : above)
          .push_back(corner);
    }
    if (below.empty() || above.empty()) {
      if (level.size() == 4) {
        add(positive(own_points(level)), below.empty() ? from_above : from_below, source);
      }
      return;
    }
    const std::size_t step_count = below.size() + above.size() - 2;
    for (unsigned stairs = 0; stairs < 1U << step_count; ++stairs) {
      if (std::popcount(stairs) + std::size_t{1} != below.size()) continue;
      Polygon points = own_points(level);
      for (std::size_t step = 0, low = 0; step <= step_count; low += stairs >> step++ & 1) {
        points.push_back(crossing(below[low], above[step - low]));
      }
      add(positive(std::move(points)), from_both_sides, source);
    }
  }

  Walls take() { return std::move(pieces_); }

 private:
  Sign side(std::uint32_t vertex) const { return sides_[vertex]; }

  std::size_t count(const Polygon& corners, Sign wanted) const {
    return std::ranges::count(corners, wanted, [&](std::uint32_t corner) { return side(corner); });
  }

  /// Where the edge meets the hyperplane, which is `to` itself if that lies there.
  std::uint32_t crossing(std::uint32_t from, std::uint32_t to) {
    if (side(to) == Sign::zero) from = to;
    std::vector<Point>& points = pieces_.mesh.vertices;
    const auto [edge, is_new] = point_of_edge_.try_emplace(std::minmax(from, to), points.size());
    if (is_new) points.push_back(from == to ? flattened(to) : flattened_crossing(from, to));
    return edge->second;
  }

  std::size_t kept_axis(std::size_t k) const { return k < axis_ ? k : k + 1; }

  Point flattened(std::uint32_t vertex) const {
    const Point& point = mesh_.vertices[vertex];
    return {point[kept_axis(0)], point[kept_axis(1)], point[kept_axis(2)], 0};
  }

  Point flattened_crossing(std::uint32_t from, std::uint32_t to) const {
    const Homogeneous<4> start = to_homogeneous(mesh_.vertices[from]);
    const Homogeneous<4> end = to_homogeneous(mesh_.vertices[to]);
    mpz_class start_height;
    mpz_class end_height;
    dot(height_, start, start_height);
    dot(height_, end, end_height);
    const auto entry = [&](std::size_t k) -> mpz_class {
      return end_height * start[k] - start_height * end[k];
    };
    const mpz_class weight = entry(4);
    const auto coordinate = [&](std::size_t k) { return to_rational(entry(kept_axis(k)), weight); };
    return {coordinate(0), coordinate(1), coordinate(2), 0};
  }

  Polygon own_points(Polygon corners) {
    for (std::uint32_t& corner : corners) corner = crossing(corner, corner);
    return corners;
  }

  Polygon positive(Polygon points) const {
    const auto at = [&](int k) -> const Point& { return pieces_.mesh.vertices[points[k]]; };
    if (orientation(at(0), at(1), at(2), at(3), {0, 0, 0, 1}) == Sign::negative) {
      std::swap(points[0], points[1]);
    }
    return points;
  }

  /// The limit of a tetrahedron's sections on one side. It faces by the order of the corners alone,
  /// so flat tetrahedra keep the surface closed.
  void cut_from(Sign near, const Polygon& corners, Turns weights, std::uint32_t source) {
    const std::size_t near_count = count(corners, near);
    if (near_count == 0 || near_count == corners.size()) return;
    Polygon order{0, 1, 2, 3};
    order.resize(corners.size());
    std::ranges::sort(order, {},
                      [&](std::uint32_t k) { return std::pair(side(corners[k]) != near, k); });
    const auto on = [&](int from, int to) {
      return crossing(corners[order[from]], corners[order[to]]);
    };
    const bool is_reversed =
        is_odd_permutation(order) ^ (near == Sign::positive) ^ (axis_ % 2 == 1);
    if (corners.size() == 3) {
      Polygon ends = near_count == 1 ? Polygon{on(0, 2), on(0, 1)} : Polygon{on(0, 2), on(1, 2)};
      if (!is_reversed) std::ranges::reverse(ends);
      return add(ends, weights, source);
    }
    Polygon polygon = near_count == 1   ? Polygon{on(0, 1), on(0, 2), on(0, 3)}
                      : near_count == 2 ? Polygon{on(0, 2), on(0, 3), on(1, 3), on(1, 2)}
                                        : Polygon{on(0, 3), on(1, 3), on(2, 3)};
    if (is_reversed) std::ranges::reverse(polygon);
    for (std::size_t k = 2; k < polygon.size(); ++k) {
      add({polygon[0], polygon[k - 1], polygon[k]}, weights, source);
    }
  }

  void add(const Polygon& points, Turns weights, std::uint32_t source) {
    pieces_.mesh.corners.insert(pieces_.mesh.corners.end(), points.begin(), points.end());
    pieces_.weights.push_back(weights);
    pieces_.sources.push_back(source);
  }

  const Mesh& mesh_;
  std::size_t axis_;
  Homogeneous<4> height_;
  std::vector<Sign> sides_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> point_of_edge_;
  Walls pieces_;
};

}  // namespace

std::size_t nearest_axis(const Point& normal) {
  if (normal == Point()) throw ArgumentError("a hyperplane needs a normal that is not zero");
  const auto size = [&](std::size_t axis) { return std::max(normal[axis], -normal[axis]); };
  std::size_t nearest = 0;
  for (std::size_t axis = 1; axis < 4; ++axis) {
    if (size(axis) >= size(nearest)) nearest = axis;
  }
  return nearest;
}

Rational height_along(const Point& normal, const Point& point) {
  Rational sum;
  for (std::size_t axis = 0; axis < 4; ++axis) {
    if (normal[axis] != 0) sum += normal[axis] * point[axis];
  }
  return sum;
}

Walls sections(const Mesh& mesh, std::span<const std::uint32_t> sources, bool raw,
               const Hyperplane& hyperplane) {
  SectionBuilder builder(mesh, hyperplane);
  const std::size_t width = mesh.corners_per_simplex;
  Polygon corners;
  for (std::size_t id = 0; id < mesh.size(); ++id) {
    poll_now_and_then(id);
    corners.assign(mesh.corners.begin() + width * id, mesh.corners.begin() + width * (id + 1));
    if (width == 5) {
      builder.cut_pentatope(corners, sources[id]);
    } else if (!raw) {
      builder.cut_boundary(corners, sources[id]);
    } else {
      builder.cut_open(corners, sources[id]);
    }
  }
  return builder.take();
}

Mesh placed_in(const Hyperplane& hyperplane, Mesh mesh) {
  const std::size_t axis = nearest_axis(hyperplane.normal);
  for (Point& vertex : mesh.vertices) {
    poll_now_and_then(&vertex - mesh.vertices.data());
    const auto with = [&](const Rational& value) {
      const auto at = [&](std::size_t k) {
        return k == axis ? value : vertex[k < axis ? k : k - 1];
      };
      return Point{at(0), at(1), at(2), at(3)};
    };
    Rational rest = hyperplane.offset;
    for (std::size_t k = 0; k < 3; ++k) {
      const Rational factor = hyperplane.normal[k < axis ? k : k + 1];
      if (factor != 0) rest -= factor * vertex[k];
    }
    vertex = with(rest / hyperplane.normal[axis]);
  }
  return mesh;
}

}  // namespace exact4::detail
