#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include <exact4/collision/detail/meshes/candidates.hpp>
#include <exact4/collision/detail/meshes/primitives.hpp>
#include <exact4/collision/moving_mesh.hpp>

namespace exact4::detail {

/// Which vertices are to be kept apart. Each list may be empty.
struct VertexFilter {
  std::vector<char> is_static;
  std::vector<Id> groups;
  std::vector<std::vector<bool>> collides;

  bool are_in_colliding_groups(Id first, Id second) const {
    return groups.empty() || collides[groups[first]][groups[second]];
  }
};

/// Tells which candidates are pairs of their own, and of what kind.
class PairRules {
 public:
  PairRules() = default;
  PairRules(const Primitives& primitives, VertexFilter filter);

  /// With the time 0.
  std::optional<MeshContact> pair_of(Pass pass, const Candidate& ids) const {
    const std::optional<PairKind> kind = kind_of(pass, ids);
    if (!kind) return std::nullopt;
    const MeshContact pair{*kind, {ids[0], ids[1], ids[2], ids[3]}, 0, ids[4]};
    if (!filter_.groups.empty() && !some_groups_collide(pair)) return std::nullopt;
    return pair;
  }

  /// Whether each vertex of one primitive collides with each of the other. Only then can the two
  /// not come to cross without a contact on the way.
  bool collides_all_over(const MeshContact& pair) const;

  /// For each vertex; empty without groups.
  std::vector<GroupBits> group_bits() const;

  bool has_faces() const { return has_faces_; }
  bool has_particles() const { return has_particles_; }
  const std::vector<char>& is_static() const { return filter_.is_static; }

 private:
  /// A vertex that meets a rod or a particle mostly has an edge or a face that does, and then only
  /// that pair counts.
  std::optional<PairKind> kind_of(Pass pass, const Candidate& ids) const {
    const auto [vertex, a, b, c, fifth] = ids;
    if (pass == Pass::edges) return PairKind::edge_edge;
    if (pass == Pass::rims) return PairKind::vertex_edge;
    if (pass == Pass::piercing)
      return c != fifth ? std::optional(PairKind::edge_face) : std::nullopt;
    if (pass == Pass::particles && a != b) return std::nullopt;
    if (b != c) return PairKind::vertex_face;
    for (const Id other : neighbours_[vertex]) {
      if (other != vertex && other != a && other != b) return std::nullopt;
    }
    if (a != b) return PairKind::vertex_edge;
    return vertex < a ? std::optional(PairKind::vertex_vertex) : std::nullopt;
  }

  bool some_groups_collide(const MeshContact& pair) const;

  VertexFilter filter_;
  bool has_faces_ = false;
  bool has_particles_ = false;
  // The far ends of up to three edges, padded with the vertex itself. A rod has only two ends, so
  // more would change nothing. Empty if all targets are faces.
  std::vector<std::array<Id, 3>> neighbours_;
};

}  // namespace exact4::detail
