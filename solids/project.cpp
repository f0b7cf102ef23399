// A line along the dropped axis meets a solid just if it crosses a wall where the winding number
// changes. So the shadow is the union of the *flattened* walls. Where two of those lie side by side
// their common facet cancels, which leaves the *silhouettes*: one closed surface, which winds round
// each point as often as its line crosses walls. One Boolean of that surface gives the shadow.
//
// A line that enters an oriented solid also leaves it, so the walls that face up are enough, unless
// it is cut short. Walls that overlap may add up to no change at all; such a solid is cleaned
// first.
#include <exact4/solids/project.hpp>

#include <algorithm>
#include <bit>
#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/detail/double_bits.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/solids/boolean.hpp>
#include <exact4/solids/detail/arrangement/input_hull.hpp>
#include <exact4/solids/detail/clean.hpp>
#include <exact4/solids/detail/walls.hpp>
#include <exact4/structures/pairs.hpp>

namespace exact4::detail {
namespace {

struct Facing {
  /// Of the wall's outward normal along the axis, by its weight.
  Sign sign = Sign::zero;
  /// The same for all walls of one hyperplane, and different for nearly all others.
  std::uint64_t hyperplane = 0;
};

std::vector<Facing> facings_of(const Walls& walls, std::size_t axis) {
  const std::size_t width = walls.mesh.corners_per_simplex;
  const arrangement::InputCorners corners(walls.mesh.vertices);
  std::vector<Facing> facings(walls.size());
  parallel_for(walls.size(), 256, [&](std::size_t first, std::size_t last) {
    Homogeneous<4> function;
    for (std::size_t id = first; id < last; ++id) {
      const arrangement::InputHull hull(corners,
                                        std::span(walls.mesh.corners).subspan(id * width, width),
                                        static_cast<int>(width));
      if (!hull.is_solid()) continue;
      corners.exact(hull.equation(0), function);
      if (function[axis] == 0) continue;
      facings[id].sign = sign_of(function[axis]) * sign_of(walls.weights[id].first);
      for (const mpz_class& entry : function) {
        facings[id].hyperplane = hash_combine(
            facings[id].hyperplane, bits_of(to_rational(entry, function[axis]).to_double()));
      }
    }
  });
  return facings;
}

/// False only if no two walls that cast a shadow cancel each other in part.
bool may_cancel(const Walls& walls, const std::vector<Facing>& facings, Fill fill,
                unsigned threads) {
  const auto are_opposed = [&](Id a, Id b) {
    return facings[a].hyperplane == facings[b].hyperplane &&
           (fill == Fill::even_odd || facings[a].sign != facings[b].sign);
  };
  std::map<std::uint64_t, std::vector<Id>> by_hyperplane;
  for (Id id = 0; id < walls.size(); ++id) {
    if (facings[id].sign != Sign::zero) by_hyperplane[facings[id].hyperplane].push_back(id);
  }
  const std::size_t width = walls.mesh.corners_per_simplex;
  std::vector<Id> ids;
  Mesh suspects{walls.mesh.vertices, width, {}};
  for (const auto& entry : by_hyperplane) {
    const std::vector<Id>& group = entry.second;
    if (std::none_of(group.begin() + 1, group.end(),
                     [&](Id id) { return are_opposed(group[0], id); }))
      continue;
    for (const Id id : group) {
      ids.push_back(id);
      for (std::size_t k = 0; k < width; ++k)
        suspects.corners.push_back(walls.mesh.corners[id * width + k]);
    }
  }
  const Index index(suspects, {.engine = Engine::bvh, .threads = threads});
  return std::ranges::any_of(Pairs::improper(index).report(), [&](std::pair<Id, Id> pair) {
    return are_opposed(ids[pair.first], ids[pair.second]);
  });
}

/// Gathers simplices without one of their axes.
class Flattener {
 public:
  Flattener(const Mesh& mesh, std::size_t axis, std::optional<Rational> until)
      : mesh_(mesh),
        axis_(axis),
        until_(std::move(until)),
        flat_{{}, mesh.corners_per_simplex, {}} {
    for (const Point& vertex : mesh.vertices) add_vertex(vertex);
  }

  /// Its part up to `until` is the product of the corners before that with one more vertex than
  /// there are others. Staircases in the order of the vertices cut neighbours alike.
  void add(std::span<const std::uint32_t> corners) {
    const auto is_late = [&](std::uint32_t corner) {
      return mesh_.vertices[corner][axis_] > *until_;
    };
    if (!until_ || std::ranges::none_of(corners, is_late)) {
      flat_.corners.insert(flat_.corners.end(), corners.begin(), corners.end());
      return;
    }
    std::vector<std::uint32_t> early, others;
    for (const std::uint32_t corner : sorted(std::vector(corners.begin(), corners.end()))) {
      (mesh_.vertices[corner][axis_] < *until_ ? early : others).push_back(corner);
    }
    const std::size_t step_count = corners.size() - 1;
    for (unsigned stairs = 0; stairs < 1U << step_count; ++stairs) {
      if (std::popcount(stairs) + std::size_t{1} != early.size()) continue;
      for (std::size_t step = 0, row = 0; step <= step_count; row += stairs >> step++ & 1) {
        flat_.corners.push_back(step == row ? early[row]
                                            : crossing(early[row], others[step - row - 1]));
      }
    }
  }

  Mesh take() { return std::move(flat_); }

 private:
  void add_vertex(const Point& point) {
    poll_now_and_then(flat_.vertices.size());
    const auto kept = [&](std::size_t k) { return point[k < axis_ ? k : k + 1]; };
    flat_.vertices.emplace_back(kept(0), kept(1), kept(2), 0);
  }

  std::uint32_t crossing(std::uint32_t from, std::uint32_t to) {
    const auto [edge, is_new] = point_of_edge_.try_emplace({from, to}, flat_.vertices.size());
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
  Mesh flat_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> point_of_edge_;
};

Mesh flattened(const Solid& solid, std::size_t axis, const ProjectOptions& options,
               const Progress& progress) {
  Fill fill = solid.fill();
  Walls walls = merged(to_walls(solid.tetrahedra()), fill);
  std::vector<Facing> facings = facings_of(walls, axis);
  if (may_cancel(walls, facings, fill, options.threads)) {
    walls = to_walls(clean_boundary(
        solid, as_for_boolean({.threads = options.threads, .max_bytes = options.max_bytes}),
        progress));
    facings = facings_of(walls, axis);
    fill = Fill::nonzero;
  }
  const bool needs_all = options.until || fill == Fill::even_odd;
  const std::size_t width = walls.mesh.corners_per_simplex;
  Flattener flattener(walls.mesh, axis, options.until);
  for (std::size_t id = 0; id < walls.size(); ++id) {
    poll_now_and_then(id);
    if (facings[id].sign == Sign::positive || (needs_all && facings[id].sign == Sign::negative)) {
      flattener.add(std::span(walls.mesh.corners).subspan(id * width, width));
    }
  }
  return flattener.take();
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
  Mesh flat;
  detail::with_threads(options.threads,
                       [&] { flat = detail::flattened(solid, axis, options, progress); });
  const Overlay overlay({Solid(std::move(flat), Fill::nonzero, space - 1)},
                        {.threads = options.threads, .max_bytes = options.max_bytes}, progress);
  return overlay.combine(Operation::unite, Merge::cut, progress).mesh;
}

}  // namespace exact4
