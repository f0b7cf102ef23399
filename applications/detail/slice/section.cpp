#include <exact4/applications/detail/slice/section.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <map>
#include <set>
#include <utility>

#include <exact4/applications/detail/lists.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/predicates/orientation.hpp>

namespace exact4::detail {
namespace {

using Corners = std::vector<std::uint32_t>;

struct Piece {
  Corners corners;
  std::uint32_t source;
};

bool is_odd_permutation(const Corners& corners) {
  bool odd = false;
  for (std::size_t later = 0; later < corners.size(); ++later) {
    for (std::size_t k = 0; k < later; ++k) odd ^= corners[k] > corners[later];
  }
  return odd;
}

/// Drops pairs of triangles that coincide and face opposite ways.
std::vector<Piece> without_opposites(std::vector<Piece> triangles) {
  const auto sign = [](const Piece& piece) { return is_odd_permutation(piece.corners) ? -1 : 1; };
  std::map<Corners, int> net;
  for (const Piece& triangle : triangles) net[sorted(triangle.corners)] += sign(triangle);
  std::vector<Piece> kept;
  for (Piece& triangle : triangles) {
    int& left = net[sorted(triangle.corners)];
    if (left * sign(triangle) <= 0) continue;
    left -= sign(triangle);
    kept.push_back(std::move(triangle));
  }
  return kept;
}

class Cutter {
 public:
  Cutter(const Mesh& mesh, const Hyperplane& hyperplane)
      : mesh_(mesh), axis_(nearest_axis(hyperplane.normal)), heights_(mesh.vertices.size()) {
    // Up is the way that the dropped axis points, however the equation is written.
    const Rational scale = 1 / hyperplane.normal[axis_];
    parallel_for(heights_.size(), 1024, [&](std::size_t first, std::size_t last) {
      for (std::size_t id = first; id < last; ++id) {
        heights_[id] =
            scale * (height_along(hyperplane.normal, mesh.vertices[id]) - hyperplane.offset);
      }
    });
  }

  /// The closed solid's part in the hyperplane is the limit of its sections from below, together
  /// with those of its boundary tetrahedra in the hyperplane that have the solid above them.
  void cut_boundary(const Corners& corners, std::uint32_t source) {
    if (count(corners, Sign::zero) < 4) return cut_from(Sign::negative, corners, source);
    Corners points = own_points(corners);
    if (turn(points) == (axis_ % 2 == 1 ? Sign::negative : Sign::positive)) {
      add_facets(positive(std::move(points)), source);
    }
  }

  void cut_open(const Corners& corners, std::uint32_t source) {
    if (count(corners, Sign::zero) == 4) return add_facets(positive(own_points(corners)), source);
    cut_from(count(corners, Sign::negative) > 0 ? Sign::negative : Sign::positive, corners, source);
  }

  /// The section is the join of the corners in the hyperplane with the product of the simplices
  /// below and above it. Staircases in the order of the vertices cut neighbours alike.
  void cut_pentatope(const Corners& corners, std::uint32_t source) {
    Corners below, level, above;
    for (const std::uint32_t corner : sorted(corners)) {
      (side(corner) == Sign::zero       ? level
       : side(corner) == Sign::negative ? below
                                        : above)
          .push_back(corner);
    }
    if (below.empty() || above.empty()) {
      if (level.size() == 4 && level_facets_.insert(level).second) {
        add_tetrahedron(own_points(level), source);
      }
      return;
    }
    const std::size_t step_count = below.size() + above.size() - 2;
    for (unsigned stairs = 0; stairs < 1U << step_count; ++stairs) {
      if (std::popcount(stairs) + std::size_t{1} != below.size()) continue;
      Corners points = own_points(level);
      for (std::size_t step = 0, low = 0; step <= step_count; low += stairs >> step++ & 1) {
        points.push_back(crossing(below[low], above[step - low]));
      }
      add_tetrahedron(std::move(points), source);
    }
  }

  void finish(bool has_inside, Slice& slice) {
    if (has_inside) {
      triangles_ = without_opposites(std::move(triangles_));
    } else {
      std::set<Corners> seen;
      std::erase_if(triangles_,
                    [&](const Piece& piece) { return !seen.insert(sorted(piece.corners)).second; });
    }
    pack(triangles_, 3, slice.surface, slice.surface_sources);
    pack(tetrahedra_, 4, slice.interior, slice.interior_sources);
  }

 private:
  Sign side(std::uint32_t vertex) const { return heights_[vertex].sign(); }

  std::size_t count(const Corners& corners, Sign wanted) const {
    return std::ranges::count(corners, wanted, [&](std::uint32_t corner) { return side(corner); });
  }

  /// Where the edge meets the hyperplane, which is `to` itself if that lies there.
  std::uint32_t crossing(std::uint32_t from, std::uint32_t to) {
    if (side(to) == Sign::zero) from = to;
    const auto [edge, is_new_edge] = point_of_edge_.try_emplace(std::minmax(from, to));
    if (!is_new_edge) return edge->second;
    Point point = mesh_.vertices[to];
    if (from != to) {
      point =
          point + heights_[to] / (heights_[to] - heights_[from]) * (mesh_.vertices[from] - point);
    }
    const auto [entry, is_new_point] = id_of_point_.try_emplace(point, points_.size());
    if (is_new_point) points_.push_back(point);
    return edge->second = entry->second;
  }

  Corners own_points(Corners corners) {
    for (std::uint32_t& corner : corners) corner = crossing(corner, corner);
    return corners;
  }

  /// The orientation of four points in the axes that to_3d() keeps.
  Sign turn(const Corners& points) const {
    const Point& first = points_[points[0]];
    const Point up{axis_ == 0, axis_ == 1, axis_ == 2, axis_ == 3};
    const Sign sign =
        orientation(first, points_[points[1]], points_[points[2]], points_[points[3]], first + up);
    return axis_ % 2 == 1 ? sign : -sign;
  }

  Corners positive(Corners points) const {
    if (turn(points) == Sign::negative) std::swap(points[0], points[1]);
    return points;
  }

  /// The limit of a tetrahedron's sections on one side. It faces by the order of the corners alone,
  /// so flat tetrahedra keep the surface closed.
  void cut_from(Sign near, const Corners& corners, std::uint32_t source) {
    const std::size_t near_count = count(corners, near);
    if (near_count == 0 || near_count == 4) return;
    Corners order{0, 1, 2, 3};
    std::ranges::sort(order, {},
                      [&](std::uint32_t k) { return std::pair(side(corners[k]) != near, k); });
    const auto on = [&](int from, int to) {
      return crossing(corners[order[from]], corners[order[to]]);
    };
    Corners polygon = near_count == 1   ? Corners{on(0, 1), on(0, 2), on(0, 3)}
                      : near_count == 2 ? Corners{on(0, 2), on(0, 3), on(1, 3), on(1, 2)}
                                        : Corners{on(0, 3), on(1, 3), on(2, 3)};
    if (is_odd_permutation(order) ^ (near == Sign::positive) ^ (axis_ % 2 == 1)) {
      std::ranges::reverse(polygon);
    }
    for (std::size_t k = 2; k < polygon.size(); ++k) {
      add_triangle(polygon[0], polygon[k - 1], polygon[k], source);
    }
  }

  void add_triangle(std::uint32_t a, std::uint32_t b, std::uint32_t c, std::uint32_t source) {
    if (a != b && b != c && c != a) triangles_.push_back({{a, b, c}, source});
  }

  void add_facets(const Corners& points, std::uint32_t source) {
    constexpr std::array<std::array<int, 3>, 4> outward{
        {{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}}};
    for (const auto& [a, b, c] : outward) add_triangle(points[a], points[b], points[c], source);
  }

  void add_tetrahedron(Corners points, std::uint32_t source) {
    tetrahedra_.push_back({positive(std::move(points)), source});
    add_facets(tetrahedra_.back().corners, source);
  }

  /// Keeps only the points in use.
  void pack(const std::vector<Piece>& pieces, std::size_t corners_per_simplex, Mesh& mesh,
            std::vector<std::uint32_t>& sources) const {
    Corners position(points_.size(), none);
    mesh.corners_per_simplex = corners_per_simplex;
    for (const Piece& piece : pieces) {
      sources.push_back(piece.source);
      for (const std::uint32_t point : piece.corners) {
        if (position[point] == none) {
          position[point] = mesh.vertices.size();
          mesh.vertices.push_back(points_[point]);
        }
        mesh.corners.push_back(position[point]);
      }
    }
  }

  const Mesh& mesh_;
  std::size_t axis_;
  std::vector<Rational> heights_;
  std::vector<Point> points_;
  std::map<Point, std::uint32_t> id_of_point_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> point_of_edge_;
  std::set<Corners> level_facets_;
  std::vector<Piece> triangles_;
  std::vector<Piece> tetrahedra_;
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

Slice section(const Mesh& mesh, std::span<const std::uint32_t> sources, bool has_inside,
              const Hyperplane& hyperplane) {
  Cutter cutter(mesh, hyperplane);
  const std::size_t width = mesh.corners_per_simplex;
  Corners corners;
  for (std::size_t id = 0; id < mesh.size(); ++id) {
    poll_now_and_then(id);
    corners.assign(mesh.corners.begin() + width * id, mesh.corners.begin() + width * (id + 1));
    if (width == 5) {
      cutter.cut_pentatope(corners, sources[id]);
    } else if (has_inside) {
      cutter.cut_boundary(corners, sources[id]);
    } else {
      cutter.cut_open(corners, sources[id]);
    }
  }
  Slice slice;
  slice.hyperplane = hyperplane;
  cutter.finish(has_inside, slice);
  return slice;
}

}  // namespace exact4::detail
