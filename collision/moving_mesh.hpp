#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include <exact4/kernel/mesh.hpp>
#include <exact4/kernel/progress.hpp>
#include <exact4/predicates/moving_pair.hpp>
#include <exact4/structures/index.hpp>

namespace exact4 {
namespace detail {
class Horizon;
class MeshMotion;
enum class Wanted;
}  // namespace detail

/// Two primitives of a MovingMesh that touch.
struct MeshContact {
  PairKind kind;
  /// The first four of ids(). If there are fewer, the last is repeated.
  std::array<Id, 4> vertices;
  /// The greatest double that is not above the time of their first contact.
  double time;
  /// f2 for edge_face, and otherwise 0.
  Id fifth_vertex = 0;

  /// As PairKind lists them. Each primitive's ascend, a0 < b0, and v0 < v1.
  std::vector<Id> ids() const;

  friend bool operator==(const MeshContact&, const MeshContact&) = default;
};

struct MovingMeshOptions {
  /// The most threads that the build and each search use; 0 means all.
  unsigned threads = 0;
  /// Leaves out edge_face, as published benchmarks do.
  bool ignore_piercing = false;
  /// Primitives count as touching at this Euclidean distance, or less.
  Rational min_distance = {};
  Device device = Device::automatic;
};

/// Faces, rods and particles in R^3 whose vertices move on straight lines while time runs over
/// [0, 1]. A simplex is what its distinct vertex ids span, so `a b b` is an edge. A *rod* is an
/// edge of no face, and a *particle* a vertex of no edge, whether a simplex names it or not.
///
/// A contact is between primitives that share no vertex id, each taken once:
///
///   edge_edge      any two edges, rods among them
///   edge_face      an edge whose inside crosses a face's inside at time 0, at a single point
///   vertex_edge    a rod and a particle, or a vertex whose only edges lead to that rod's ends
///   vertex_face    any vertex and a face
///   vertex_vertex  two particles
///
/// So whenever two simplices without a common id first touch, some contact has that time.
/// All methods are safe to call from many threads at once. Copies share the one structure.
class MovingMesh {
 public:
  /// Throws ArgumentError unless the frames have the same triangles, edges or points, and equally
  /// many vertices, all at w = 0; and for a negative distance.
  MovingMesh(const Mesh& start, const Mesh& end, const MovingMeshOptions& options);
  MovingMesh(const Mesh& start, const Mesh& end, unsigned threads = 0);
  // Moving copies, so that none is ever left empty.
  MovingMesh(const MovingMesh&) = default;
  MovingMesh& operator=(const MovingMesh&) = default;

  // Each of these runs a search.

  bool detect(const Progress& progress = {}) const;
  std::uint64_t count(const Progress& progress = {}) const;
  /// Sorted by kind, and then by ids.
  std::vector<MeshContact> report(const Progress& progress = {}) const;
  /// The least time in report(), found with less work. Nothing touches before it on the exact
  /// paths. Positions that are rounded to doubles leave those paths and may pass through a face, so
  /// a simulator needs ContactScene::safe_step().
  std::optional<double> first(const Progress& progress = {}) const;

  /// For a contact's exact time and place. Every kind but edge_edge gives a vertex and a face: a
  /// rod or particle is a collapsed face, and a piercing edge is its point that starts in the face.
  /// Throws ArgumentError if an id names no vertex, or if such an edge does not pierce its face.
  MovingPair pair(const MeshContact& contact) const;

  /// Where the contact is at its time, with a weight for each of its ids. Throws as pair() does.
  ContactPoint point(const MeshContact& contact) const;

  /// The work of the build, and of all searches so far.
  Statistics statistics() const;

 private:
  void search(detail::Wanted wanted, const detail::Horizon& horizon, const Progress& progress,
              const std::function<void(const MeshContact&)>& found) const;

  std::shared_ptr<const detail::MeshMotion> motion_;
  MovingMeshOptions options_;
  double build_seconds_;
};

}  // namespace exact4
