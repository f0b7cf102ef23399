// A line along the dropped axis meets a solid just if it crosses a wall where the winding number
// changes. So the shadow is the union of the *flattened* walls. Where two of those lie side by side
// their common facet cancels, which leaves the *silhouettes*: one closed surface, which winds round
// each point as often as its line crosses walls. One Boolean of that surface gives the shadow.
//
// A line that enters an oriented solid also leaves it, so the walls that face up are enough, unless
// it is cut short. Walls in one hyperplane may overlap and add up to no change at all. Where that
// is possible they form an operand of their own, whose winding number is their sum.
#include <exact4/solids/project.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdlib>
#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/detail/view.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/meshes/detail/faces.hpp>
#include <exact4/solids/boolean.hpp>
#include <exact4/solids/detail/arrangement/input_hull.hpp>
#include <exact4/solids/detail/space.hpp>
#include <exact4/solids/detail/walls.hpp>
#include <exact4/structures/index.hpp>

namespace exact4::detail {
namespace {

/// The walls in one hyperplane that is not parallel to the axis.
struct Sheet {
  /// With their weights, negated for those that face down.
  std::vector<std::pair<Id, int>> walls;

  bool may_cancel(Fill fill) const {
    return std::any_of(walls.begin() + 1, walls.end(), [&](const auto& wall) {
      return fill == Fill::even_odd || (wall.second > 0) != (walls[0].second > 0);
    });
  }
};

std::vector<Sheet> sheets_of(const Walls& walls, std::size_t axis) {
  const std::size_t width = walls.mesh.corners_per_simplex;
  const arrangement::InputCorners corners(walls.mesh.vertices);
  // Each equation over its coefficient for the axis, and the sign of that.
  std::vector<Point> hyperplanes(walls.size());
  std::vector<int> signs(walls.size());
  parallel_for(walls.size(), 256, [&](std::size_t first, std::size_t last) {
    Homogeneous<4> function;
    for (std::size_t id = first; id < last; ++id) {
      const arrangement::InputHull hull(corners,
                                        std::span(walls.mesh.corners).subspan(id * width, width),
                                        static_cast<int>(width));
      if (!hull.is_solid()) continue;
      corners.exact(hull.equation(0), function);
      if ((signs[id] = sgn(function[axis])) == 0) continue;
      const auto entry = [&](std::size_t k) {
        return to_rational(function[k < axis ? k : k + 1], function[axis]);
      };
      hyperplanes[id] = {entry(0), entry(1), entry(2), entry(3)};
    }
  });
  const std::vector<std::uint32_t> first_equal = first_occurrences(
      walls.size(),
      [&](std::size_t id) {
        return hash_point({hyperplanes[id].to_doubles().data(), nullptr});
      },
      [&](std::size_t a, std::size_t b) { return hyperplanes[a] == hyperplanes[b]; });
  std::vector<Sheet> sheets(walls.size());
  for (Id id = 0; id < walls.size(); ++id) {
    if (signs[id] != 0)
      sheets[first_equal[id]].walls.emplace_back(id, signs[id] * walls.weights[id].first);
  }
  std::erase_if(sheets, [](const Sheet& sheet) { return sheet.walls.empty(); });
  return sheets;
}

/// Takes the simplices of a mesh to the space without one of its axes.
class Flattener {
 public:
  Flattener(const Mesh& mesh, std::size_t axis, std::optional<Rational> until)
      : mesh_(mesh), axis_(axis), until_(std::move(until)) {
    for (const Point& vertex : mesh.vertices) add_vertex(vertex);
  }

  /// Closed facets that wind round each point as often as these flattened walls cover it, each
  /// counted with its weight.
  Mesh silhouettes(std::span<const std::pair<Id, int>> walls) {
    const std::size_t width = mesh_.corners_per_simplex;
    std::array<Shapes, 2> by_sign;
    std::vector<Point> points(width);
    for (const auto& [id, weight] : walls) {
      poll_now_and_then(id);
      const std::vector<std::uint32_t> parts =
          parts_of(std::span(mesh_.corners).subspan(id * width, width));
      for (std::size_t at = 0; at < parts.size(); at += width) {
        for (std::size_t k = 0; k < width; ++k) points[k] = vertices_[parts[at + k]];
        for (int copy = 0; copy < std::abs(weight); ++copy)
          by_sign[weight < 0 ? 1 : 0].push_back(Simplex(points));
      }
    }
    Shapes facets(width - 1, {});
    for (const int sign : {0, 1}) {
      if (by_sign[sign].empty()) continue;
      Mesh skin = outer_facets(to_mesh(by_sign[sign])).mesh;
      for (std::size_t id = 0; id < skin.size() && sign == 1; ++id) reverse_simplex(skin, id);
      const Shapes shapes = to_shapes(skin);
      for (std::size_t id = 0; id < shapes.size(); ++id) append(facets, view(shapes, id));
    }
    const Mesh all = to_mesh(facets);
    const Faces whole(all, width - 1);
    return whole.extract(whole.uncancelled(Cancelling::if_opposed));
  }

 private:
  /// Its part up to `until` is the product of the corners before that with one more vertex than
  /// there are others. Staircases in the order of the vertices cut neighbours alike.
  std::vector<std::uint32_t> parts_of(std::span<const std::uint32_t> corners) {
    const auto is_late = [&](std::uint32_t corner) {
      return mesh_.vertices[corner][axis_] > *until_;
    };
    if (!until_ || std::ranges::none_of(corners, is_late)) return {corners.begin(), corners.end()};
    std::vector<std::uint32_t> early, others, parts;
    for (const std::uint32_t corner : sorted(std::vector(corners.begin(), corners.end()))) {
      (mesh_.vertices[corner][axis_] < *until_ ? early : others).push_back(corner);
    }
    const std::size_t step_count = corners.size() - 1;
    for (unsigned stairs = 0; stairs < 1U << step_count; ++stairs) {
      if (std::popcount(stairs) + std::size_t{1} != early.size()) continue;
      for (std::size_t step = 0, row = 0; step <= step_count; row += stairs >> step++ & 1) {
        parts.push_back(step == row ? early[row] : crossing(early[row], others[step - row - 1]));
      }
    }
    return parts;
  }

  void add_vertex(const Point& point) {
    poll_now_and_then(vertices_.size());
    const auto kept = [&](std::size_t k) { return point[k < axis_ ? k : k + 1]; };
    vertices_.emplace_back(kept(0), kept(1), kept(2), 0);
  }

  std::uint32_t crossing(std::uint32_t from, std::uint32_t to) {
    const auto [edge, is_new] = point_of_edge_.try_emplace({from, to}, vertices_.size());
    if (is_new) {
      const Point& start = mesh_.vertices[from];
      const Point way = mesh_.vertices[to] - start;
      add_vertex(start + (*until_ - start[axis_]) / way[axis_] * way);
    }
    return edge->second;
  }

  const Mesh& mesh_;
  std::size_t axis_;
  std::optional<Rational> until_;
  std::vector<Point> vertices_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> point_of_edge_;
};

/// Whether a facet meets many more than its neighbours, by a sample.
bool is_crowded(const Mesh& facets) {
  constexpr std::size_t sample = 64, most_met = 40;
  if (facets.size() < 4 * sample) return false;
  const Shapes shapes = to_shapes(facets);
  const Index index(shapes, {.engine = Engine::bvh, .threads = 1});
  std::size_t met = 0;
  for (std::size_t k = 0; k < sample && met <= sample * most_met; ++k)
    met += index.count(shapes[k * shapes.size() / sample]);
  return met > sample * most_met;
}

/// Adds solids whose union is the shadow of these walls. The silhouettes of a body that turns cross
/// each other deep inside its shadow. Resolving each half of the motion first drops those early.
void add_shadow(Flattener& flattener, std::span<const std::pair<Id, int>> walls, int space,
                const ArrangementOptions& options, std::vector<Solid>& operands) {
  Mesh skin = flattener.silhouettes(walls);
  if (!is_crowded(skin)) {
    operands.emplace_back(std::move(skin), Fill::nonzero, space);
    return;
  }
  for (const auto half : {walls.first(walls.size() / 2), walls.subspan(walls.size() / 2)}) {
    std::vector<Solid> parts;
    add_shadow(flattener, half, space, options, parts);
    const Overlay overlay(std::move(parts), options);
    operands.emplace_back(overlay.combine(Operation::unite, Merge::all).mesh, Fill::nonzero, space);
  }
}

/// Their union is the shadow.
std::vector<Solid> flattened(const Solid& solid, std::size_t axis, const ProjectOptions& options) {
  const std::optional<Rational>& until = options.until;
  const Walls walls = merged(to_walls(solid.tetrahedra()), solid.fill());
  const bool needs_all = until || solid.fill() == Fill::even_odd;
  Flattener flattener(walls.mesh, axis, until);
  std::vector<Solid> operands;
  std::vector<std::pair<Id, int>> plain;
  for (const Sheet& sheet : sheets_of(walls, axis)) {
    if (sheet.may_cancel(solid.fill())) {
      operands.emplace_back(flattener.silhouettes(sheet.walls), solid.fill(),
                            solid.dimension() - 1);
    } else if (needs_all || sheet.walls[0].second > 0) {
      for (const auto& wall : sheet.walls) plain.emplace_back(wall.first, 1);
    }
  }
  std::ranges::sort(plain, {}, [&](const auto& wall) {
    const std::size_t width = walls.mesh.corners_per_simplex;
    double start = HUGE_VAL;
    for (const std::uint32_t corner :
         std::span(walls.mesh.corners).subspan(wall.first * width, width))
      start = std::min(start, walls.mesh.vertices[corner].to_doubles()[axis]);
    return std::pair(start, wall.first);
  });
  add_shadow(flattener, plain, solid.dimension() - 1,
             {.threads = options.threads, .max_bytes = options.max_bytes}, operands);
  return operands;
}

}  // namespace
}  // namespace exact4::detail

namespace exact4 {

Mesh project(const Solid& solid, const ProjectOptions& options, const Progress& progress) {
  const int space = solid.dimension();
  if (space == 2) throw ArgumentError("only a solid of R^3 or R^4 can be projected");
  const std::size_t axis = options.along.value_or(space - 1);
  if (std::cmp_greater_equal(axis, space)) {
    throw ArgumentError("a solid of R^" + std::to_string(space) + " has no axis " +
                        (axis == 3 ? "w" : std::to_string(axis)));
  }
  std::vector<Solid> operands;
  detail::with_threads(options.threads,
                       [&] { operands = detail::flattened(solid, axis, options); });
  const Overlay overlay(std::move(operands),
                        {.threads = options.threads, .max_bytes = options.max_bytes}, progress);
  return overlay.combine(Operation::unite, Merge::cut, progress).mesh;
}

}  // namespace exact4
