#include <algorithm>

#include <exact4/kernel/detail/disjoint_sets.hpp>
#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/solids/detail/arrangement/radial_order.hpp>
#include <exact4/solids/detail/arrangement/state.hpp>

// Finds the cells from the shells. A *component* is a set of walls that ridges connect. Space stays
// simply connected without the faces below the ridges, so cells and components form a tree
// whose edges are the shells. Only the outermost shell of a component must therefore be joined to
// another, and one ray to infinity finds it: it is the last of the component that the ray leaves. A
// face that bounds no wall gets a ray too, to find the cell round it.
namespace exact4::detail::arrangement {
namespace {

/// A face to draw a ray from.
struct RayStart {
  FaceCode face;
  /// The member of the sets of sides that stands for the cell round it; `none` for a wall between
  /// two
  /// shells.
  std::uint32_t member;
  /// The sides of walls that the ray arrives at, in order.
  std::vector<Side> arrivals = {};
};

/// The faces that bound nothing but a cell.
std::vector<FaceCode> find_loose_faces(const FaceTable& table) {
  std::array<std::vector<bool>, 3> bounds;
  for (int dimension = 0; dimension < table.space - 1; ++dimension) {
    bounds[dimension].resize(table.count(dimension));
  }
  for (int dimension = 1; dimension < table.space; ++dimension) {
    for (const FaceCode code : table.boundaries[dimension].values) {
      bounds[to_face(code).dimension][to_face(code).id] = true;
    }
  }
  std::vector<FaceCode> loose;
  for (int dimension = 0; dimension < table.space - 1; ++dimension) {
    for (std::uint32_t id = 0; id < table.count(dimension); ++id) {
      if (!bounds[dimension][id]) loose.push_back(to_code({dimension, id}));
    }
  }
  return loose;
}

/// One wall of each component, and if it can be one that separates.
std::vector<RayStart> choose_walls(DisjointSets components, const std::vector<bool>& separates,
                                   int space) {
  const auto walls = static_cast<std::uint32_t>(separates.size());
  for (std::uint32_t wall = 0; wall < walls; ++wall) components.unite(2 * wall, 2 * wall + 1);
  std::vector<RayStart> starts;
  std::vector<bool> is_chosen(walls);
  for (const bool separating : {true, false}) {
    for (std::uint32_t wall = 0; wall < walls; ++wall) {
      poll_now_and_then(wall);
      const std::uint32_t component = components.find(2 * wall) / 2;
      if (separates[wall] != separating || is_chosen[component]) continue;
      is_chosen[component] = true;
      starts.push_back({to_code({space - 1, wall}), separating ? none : 2 * wall});
    }
  }
  return starts;
}

Point inner_point(Recutter& recutter, PieceId piece) {
  Subdivision& subdivision = recutter.subdivision();
  Homogeneous<4> sum;
  subdivision.start_pass();
  subdivision.visit_closure(piece, [&](PieceId part) {
    if (subdivision[part].dimension != 0) return;
    Homogeneous<4> vertex = recutter.geometry().lifted(subdivision[part].first);
    reduce(vertex);
    // Vertices of about equal weight keep the point away from the boundary, where filters fail.
    const auto bits = [](const Homogeneous<4>& point) {
      return mpz_sizeinbase(point[4].get_mpz_t(), 2);
    };
    const std::size_t common = std::max(bits(sum), bits(vertex));
    const std::size_t own_shift = common - bits(sum);
    const std::size_t shift = common - bits(vertex);
    for (int axis = 0; axis < 5; ++axis)
      sum[axis] = (sum[axis] << own_shift) + (vertex[axis] << shift);
  });
  return to_point(sum);
}

void shoot_all(const ArrangementState& state, const Separators& separators,
               std::vector<RayStart>& starts) {
  const auto owner_of = [&](const RayStart& start) {
    return state.table.owner(to_face(start.face).dimension, to_face(start.face).id);
  };
  std::ranges::sort(starts, {},
                    [&](const RayStart& start) { return std::pair(owner_of(start), start.face); });
  std::vector<std::span<RayStart>> by_owner;
  for (auto first = starts.begin(); first != starts.end();) {
    const auto last = std::ranges::upper_bound(first, starts.end(), owner_of(*first), {}, owner_of);
    by_owner.emplace_back(first, last);
    first = last;
  }

  const auto shoot_some = [&](std::size_t first, std::size_t last) {
    Recutter recutter(state);
    for (const std::span<RayStart> own : std::span(by_owner).subspan(first, last - first)) {
      recutter.cut(owner_of(own.front()));
      for (std::uint32_t at = 0; at < recutter.faces().size(); ++at) {
        const auto start = std::ranges::lower_bound(own, recutter.faces()[at], {}, &RayStart::face);
        if (start == own.end() || start->face != recutter.faces()[at]) continue;
        InterruptAccess::poll();
        start->arrivals = separators.shoot(inner_point(recutter, recutter.joiner().piece_of(at)),
                                           start->member == none ? none : 1);
      }
    }
  };
  parallel_for(by_owner.size(), grain_for(by_owner.size()), shoot_some);
}

}  // namespace

void find_cells(ArrangementState& state, const std::vector<std::uint8_t>& apexes) {
  FaceTable& table = state.table;
  const std::vector<FaceCode> loose = find_loose_faces(table);
  const std::uint32_t side_count = 2 * table.walls().size();
  const std::uint32_t infinity = side_count + static_cast<std::uint32_t>(loose.size());
  DisjointSets sets;
  sets.reset(infinity + 1);
  unite_round_ridges(state.scene, table, apexes, sets);

  std::vector<bool> separates(table.walls().size());
  for (std::uint32_t wall = 0; wall < table.walls().size(); ++wall) {
    poll_now_and_then(wall);
    separates[wall] = sets.find(2 * wall) != sets.find(2 * wall + 1);
  }
  std::vector<RayStart> starts = choose_walls(sets, separates, table.space);
  for (std::uint32_t at = 0; at < loose.size(); ++at)
    starts.push_back({loose[at], side_count + at});
  const Separators& separators =
      state.separators.get([&] { return Separators(state, std::move(separates)); });
  if (!separators.empty()) shoot_all(state, separators, starts);
  for (const auto& [face, member, arrivals] : starts) {
    if (member != none) {
      sets.unite(member, arrivals.empty() ? infinity : arrivals[0]);
      continue;
    }
    for (std::size_t at = 0; at < arrivals.size(); ++at) {
      sets.unite(arrivals[at] ^ 1, at + 1 < arrivals.size() ? arrivals[at + 1] : infinity);
    }
  }

  const std::uint32_t outside = sets.find(infinity);
  std::uint32_t cell_count = 1;
  table.cells.resize(infinity);
  for (std::uint32_t member = 0; member < infinity; ++member) {
    poll_now_and_then(member);
    const std::uint32_t first = sets.find(member);
    table.cells[member] = first == outside  ? 0
                          : first == member ? cell_count++
                                            : table.cells[first];
  }
  require_face_count(cell_count);
  table.boundaries[table.space].gather(cell_count, [&](const auto& add) {
    for (std::size_t at = 0; at < loose.size(); ++at) add(table.cells[side_count + at], loose[at]);
    for (Side side = 0; side < side_count; ++side)
      add(table.cells[side], to_code({table.space - 1, side / 2}));
  });
  table.cells.resize(side_count);
}

}  // namespace exact4::detail::arrangement
