#include <exact4/collision/detail/meshes/pair_rules.hpp>

#include <algorithm>
#include <utility>

namespace exact4::detail {
namespace {

/// Whether the test holds for a vertex of the first primitive and one of the second.
template <class Test>
bool holds_for_some_vertices(const MeshContact& pair, const Test& test) {
  const auto [a, b, c, d] = pair.vertices;
  const bool is_piercing = pair.kind == PairKind::edge_face;
  const std::array ids{a, b, c, d, is_piercing ? pair.fifth_vertex : d};
  const std::size_t own = is_piercing || pair.kind == PairKind::edge_edge ? 2 : 1;
  for (std::size_t first = 0; first < own; ++first) {
    for (std::size_t second = own; second < ids.size(); ++second) {
      if (test(ids[first], ids[second])) return true;
    }
  }
  return false;
}

}  // namespace

PairRules::PairRules(const Primitives& primitives, VertexFilter filter)
    : filter_(std::move(filter)) {
  const auto& [vertices, edges, targets] = primitives.lists;
  if (targets.empty()) return;
  const std::size_t last = targets.size() - 3;
  has_faces_ = targets[1] != targets[2];
  has_particles_ = targets[last] == targets[last + 1];
  if (targets[last + 1] != targets[last + 2]) return;
  neighbours_.resize(vertices.size());
  for (const Id id : vertices) neighbours_[id].fill(id);
  for (std::size_t at = 0; at < edges.size(); ++at) {
    std::array<Id, 3>& own = neighbours_[edges[at]];
    own = {edges[at ^ 1], own[0], own[1]};
  }
}

std::vector<GroupBits> PairRules::group_bits() const {
  const auto bit = [](std::size_t group) { return std::uint64_t{1} << group % 64; };
  std::vector<GroupBits> of_groups(filter_.collides.size());
  for (std::size_t group = 0; group < of_groups.size(); ++group) {
    of_groups[group].own = bit(group);
    for (std::size_t other = 0; other < of_groups.size(); ++other) {
      if (filter_.collides[group][other]) of_groups[group].partners |= bit(other);
    }
  }
  std::vector<GroupBits> of_vertices(filter_.groups.size());
  std::ranges::transform(filter_.groups, of_vertices.begin(),
                         [&](Id group) { return of_groups[group]; });
  return of_vertices;
}

bool PairRules::some_groups_collide(const MeshContact& pair) const {
  return holds_for_some_vertices(
      pair, [&](Id first, Id second) { return filter_.are_in_colliding_groups(first, second); });
}

bool PairRules::collides_all_over(const MeshContact& pair) const {
  const std::vector<char>& stands = filter_.is_static;
  return !holds_for_some_vertices(pair, [&](Id first, Id second) {
    return !filter_.are_in_colliding_groups(first, second) ||
           (!stands.empty() && stands[first] != 0 && stands[second] != 0);
  });
}

}  // namespace exact4::detail
