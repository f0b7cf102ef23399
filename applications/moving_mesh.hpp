#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include <exact4/kernel/mesh.hpp>
#include <exact4/kernel/progress.hpp>
#include <exact4/predicates/moving_pair.hpp>
#include <exact4/structures/index.hpp>

namespace exact4 {
namespace detail {
class MeshMotion;
}

/// Two primitives of a MovingMesh that touch.
struct MeshContact {
  PairKind kind;
  /// a0 a1 b0 b1, with a0 < a1, b0 < b1 and a0 < b0; or v and then the face's vertices, ascending.
  std::array<Id, 4> vertices;
  /// The greatest double that is not above the time of their first contact.
  double time;

  friend bool operator==(const MeshContact&, const MeshContact&) = default;
};

/// A triangle mesh in R^3 whose vertices move on straight lines while time runs over [0, 1]. Its
/// contacts are those of a vertex and a face, or of two edges, that share no vertex id. Every
/// vertex takes part, used or not, and a repeated face or edge takes part once.
/// All methods are safe to call from many threads at once. Copies share the one structure.
class MovingMesh {
 public:
  /// Throws ArgumentError unless the frames have the same triangles and equally many vertices, all
  /// at w = 0. The build and each search use at most `threads` threads; 0 means all.
  MovingMesh(const Mesh& start, const Mesh& end, unsigned threads = 0);
  // Moving copies, so that none is ever left empty.
  MovingMesh(const MovingMesh&) = default;
  MovingMesh& operator=(const MovingMesh&) = default;

  // Each of these runs a search.

  bool detect(const Progress& progress = {}) const;
  std::uint64_t count(const Progress& progress = {}) const;
  /// Sorted by kind, and then by vertices.
  std::vector<MeshContact> report(const Progress& progress = {}) const;
  /// The least time in report(), found with less work. Nothing touches before it.
  std::optional<double> first(const Progress& progress = {}) const;

  /// For a contact's exact time and place. Throws ArgumentError if an id names no vertex.
  MovingPair pair(const MeshContact& contact) const;

  /// The work of the build, and of all searches so far.
  Statistics statistics() const;

 private:
  std::shared_ptr<const detail::MeshMotion> motion_;
};

}  // namespace exact4
