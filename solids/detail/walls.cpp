#include <exact4/solids/detail/walls.hpp>

#include <algorithm>
#include <atomic>
#include <numeric>
#include <string>
#include <utility>

#include <exact4/kernel/detail/disjoint_sets.hpp>
#include <exact4/kernel/detail/flat_lists.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>
#include <exact4/meshes/detail/faces.hpp>
#include <exact4/meshes/detail/rays.hpp>
#include <exact4/solids/detail/space.hpp>
#include <exact4/structures/detail/searcher.hpp>
#include <exact4/structures/pairs.hpp>

// A side of a wall is numbered twice the wall's id, and one more if it is the positive one.
namespace exact4::detail {
namespace {

/// The facet has these uses. A use's sign tells which side of its wall faces forward round it.
void join_round_facet(const Mesh& mesh, const Faces& facets, std::span<std::uint32_t> uses,
                      DisjointSets& regions) {
  const std::size_t width = mesh.corners_per_simplex;
  const auto turn = [&](std::uint32_t from, std::uint32_t to) {
    const Corners other(mesh, facets.simplex(to));
    const Sign side = Corners(mesh, facets.simplex(from)).side_of(other[width - 1 - to % width]);
    return facets.sign(from) * static_cast<int>(side);
  };
  if (uses.size() > 2) {
    // Each with -1, 0 or 1, as it is less than, just or more than half a turn after the first.
    std::vector<std::pair<int, std::uint32_t>> others;
    for (const std::uint32_t use : uses.subspan(1)) others.emplace_back(-turn(uses[0], use), use);
    std::ranges::sort(others, [&](const auto& a, const auto& b) {
      return a.first != b.first ? a.first < b.first : a != b && turn(a.second, b.second) > 0;
    });
    for (std::size_t at = 0; at < others.size(); ++at) uses[at + 1] = others[at].second;
  }
  const auto ahead = [&](std::uint32_t use) {
    return 2 * facets.simplex(use) + (facets.sign(use) > 0 ? 1 : 0);
  };
  for (std::size_t at = 0; at < uses.size(); ++at) {
    regions.unite(ahead(uses[at]), ahead(uses[(at + 1) % uses.size()]) ^ 1);
  }
}

DisjointSets regions_of(const Mesh& mesh) {
  const Faces facets = Faces::facets(mesh);
  FlatLists uses;
  uses.gather(facets.use_count(), [&](const auto& add) {
    for (std::uint32_t use = 0; use < facets.use_count(); ++use) add(facets.first_use(use), use);
  });
  DisjointSets regions;
  regions.reset(2 * mesh.size());
  for (std::uint32_t facet = 0; facet < uses.size(); ++facet) {
    poll_now_and_then(facet);
    join_round_facet(mesh, facets, uses[facet], regions);
  }
  return regions;
}

/// The winding numbers on the wall's positive side.
Turns shoot(const Walls& walls, const Index& index, const RayChooser& choose_ray, Id wall) {
  const std::size_t width = walls.mesh.corners_per_simplex;
  const Corners own(walls.mesh, wall);
  // Some corners of a lower simplex count twice.
  const Point inner = Rational(0.25) * (own[0] + own[1] + own[2 % width] + own[3 % width]);
  for (Random random(wall);;) {
    InterruptAccess::poll();
    const Point through = choose_ray(inner, random);
    Turns winding;
    if (!follow_ray(walls.mesh, inner, through, index.report(Ray(inner, through)),
                    [&](Id id, int turn) { winding.add(turn, walls.weights[id]); })) {
      continue;
    }
    if (own.side_of(through) == Sign::negative) winding.add(-1, walls.weights[wall]);
    return winding;
  }
}

/// By side.
std::vector<bool> filled_sides(const Walls& walls, const Index& index, Fill fill) {
  const auto side_count = static_cast<std::uint32_t>(2 * walls.size());
  DisjointSets regions = regions_of(walls.mesh);
  FlatLists sides;
  sides.gather(side_count, [&](const auto& add) {
    for (std::uint32_t side = 0; side < side_count; ++side) add(regions.find(side), side);
  });

  const RayChooser choose_ray(index.objects());
  std::vector<bool> is_reached(side_count);
  std::vector<bool> is_filled(side_count);
  std::vector<std::pair<std::uint32_t, Turns>> pending;
  const auto reach = [&](std::uint32_t side, const Turns& winding) {
    const std::uint32_t region = regions.find(side);
    if (!is_reached[region]) pending.emplace_back(region, winding);
    is_reached[region] = true;
  };
  for (Id wall = 0; wall < walls.size(); ++wall) {
    if (is_reached[regions.find(2 * wall)]) continue;
    reach(2 * wall + 1, shoot(walls, index, choose_ray, wall));
    while (!pending.empty()) {
      const auto [region, winding] = pending.back();
      pending.pop_back();
      for (const std::uint32_t side : sides[region]) {
        poll_now_and_then(side);
        is_filled[side] = winding.count(fill);
        Turns beyond = winding;
        beyond.add(side % 2 == 1 ? 1 : -1, walls.weights[side / 2]);
        reach(side ^ 1, beyond);
      }
    }
  }
  return is_filled;
}

Walls outward_walls(const Walls& walls, const Index& index, Fill fill) {
  const std::vector<bool> is_filled = filled_sides(walls, index, fill);
  Walls result = walls;
  for (std::size_t id = 0; id < walls.size(); ++id) {
    result.weights[id] = {is_filled[2 * id] != is_filled[2 * id + 1] ? 1 : 0, 0};
    if (is_filled[2 * id + 1]) reverse_simplex(result.mesh, id);
  }
  return merged(result, fill);
}

Index index_of(const Walls& walls, unsigned threads) {
  // Left to choose, an index has a quicker way for the pairs of triangles.
  const bool is_surface = walls.mesh.corners_per_simplex == 3;
  return Index(walls.mesh,
               {.engine = is_surface ? Engine::automatic : Engine::bvh, .threads = threads});
}

/// Whether the second has corners on both sides of the first.
bool is_straddled(const Mesh& mesh, Id first, Id second) {
  const Corners wall(mesh, first);
  const Corners other(mesh, second);
  bool is_below = false;
  bool is_above = false;
  for (std::size_t k = 0; k < mesh.corners_per_simplex; ++k) {
    if (wall.position_of(other[k]) < 4) continue;
    const Sign side = wall.side_of(other[k]);
    is_below |= side == Sign::negative;
    is_above |= side == Sign::positive;
  }
  return is_below && is_above;
}

}  // namespace

Walls to_walls(Mesh mesh) {
  const std::size_t count = mesh.size();
  Walls walls{std::move(mesh), std::vector(count, Turns{1, 0}), std::vector<std::uint32_t>(count)};
  std::iota(walls.sources.begin(), walls.sources.end(), 0);
  return walls;
}

Walls merged(const Walls& walls, Fill fill) {
  const Faces whole(walls.mesh, walls.mesh.corners_per_simplex);
  std::vector<Turns> sums(walls.size());
  for (std::uint32_t id = 0; id < walls.size(); ++id) {
    const std::uint32_t first = whole.first_use(id);
    sums[first].add(whole.sign(first) * whole.sign(id), walls.weights[id]);
  }
  Walls result;
  std::vector<std::uint32_t> kept;
  for (std::uint32_t id = 0; id < walls.size(); ++id) {
    if (!sums[id].count(fill)) continue;
    kept.push_back(id);
    result.weights.push_back(sums[id]);
    result.sources.push_back(walls.sources[id]);
  }
  result.mesh = whole.extract(kept);
  return result;
}

std::optional<Walls> exposed(const Walls& walls, Fill fill, unsigned threads,
                             const Progress& progress) {
  if (walls.size() == 0) return walls;
  const DefaultFloatMode mode;
  for (Id id = 0; id < walls.size(); ++id) {
    poll_now_and_then(id);
    if (Corners(walls.mesh, id).is_flat()) return std::nullopt;
  }
  const Index index = index_of(walls, threads);
  if (Pairs::improper(index).detect(progress)) return std::nullopt;
  return outward_walls(walls, index, fill);
}

Walls exposed_unchecked(const Walls& walls, Fill fill, unsigned threads) {
  const DefaultFloatMode mode;
  return outward_walls(walls, index_of(walls, threads), fill);
}

void require_few_crossings(const std::string& subject, const Mesh& walls, std::size_t most,
                           unsigned threads, const Progress& progress) {
  std::atomic<std::size_t> crossings = 0;
  const Searcher searcher(to_shapes(walls), {.engine = Engine::bvh, .threads = threads});
  searcher.run(searcher.objects(), {Goal::report, Pairing::later_objects_improper}, progress,
               [&](std::size_t query, Search& search) {
                 const auto id = static_cast<Id>(query);
                 crossings += std::ranges::count_if(search.take_ids(), [&](Id other) {
                   return is_straddled(walls, id, other) && is_straddled(walls, other, id);
                 });
                 return crossings <= most;
               });
  if (crossings <= most) return;
  throw CrossingLimitError("the " + subject + " crosses itself in more than " +
                           std::to_string(most) + " pairs of " +
                           simplices_noun(walls.corners_per_simplex));
}

}  // namespace exact4::detail
