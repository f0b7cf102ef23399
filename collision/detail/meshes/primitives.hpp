#pragma once

#include <array>
#include <optional>
#include <vector>

#include <exact4/collision/moving_mesh.hpp>

namespace exact4::detail {

/// What a frame's simplices come to, each once and with ascending ids. MovingMesh has the terms.
struct Primitives {
  explicit Primitives(const Mesh& frame);

  /// Those of the faces, and then the rods.
  std::vector<Id> edges;
  /// What a vertex can hit: the faces, each rod as `a b b`, and each particle as `a a a`.
  std::vector<Id> targets;
  std::size_t face_count;
};

/// Tells which pairs of a vertex and a target are contacts of their own. A vertex that meets a rod
/// or a particle mostly has an edge or a face that does, and then only that pair counts.
class ContactKinds {
 public:
  /// Enough where all targets are faces.
  ContactKinds() = default;
  ContactKinds(const Primitives& primitives, std::size_t vertex_count);

  std::optional<PairKind> kind_of(Id vertex, const std::array<Id, 3>& target) const {
    const auto [a, b, c] = target;
    if (b != c) return PairKind::vertex_face;
    for (const Id other : neighbours_[vertex]) {
      if (other != vertex && other != a && other != b) return std::nullopt;
    }
    if (a != b) return PairKind::vertex_edge;
    return vertex < a ? std::optional(PairKind::vertex_vertex) : std::nullopt;
  }

 private:
  // The far ends of up to three edges, padded with the vertex itself. A rod has only two ends, so
  // more would change nothing.
  std::vector<std::array<Id, 3>> neighbours_;
};

}  // namespace exact4::detail
