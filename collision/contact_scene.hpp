#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <exact4/collision/moving_mesh.hpp>

namespace exact4 {
namespace detail {
class SceneState;
}

struct ContactOptions {
  /// 2 or 3: how many numbers each vertex has.
  std::size_t dimension = 3;
  /// The thickness: steps keep all pairs further apart than this.
  Rational min_distance = {};
  /// A group for each vertex, or none. A pair counts if some vertex of one of its primitives and
  /// some vertex of the other are in groups that collide.
  std::vector<Id> groups = {};
  /// Symmetric, by group. It is needed just if there are groups.
  std::vector<std::vector<bool>> collides = {};
  /// For each vertex, or none. Pairs of static vertices alone are skipped. They may still move.
  std::vector<bool> is_static = {};
  /// Accepts a start that intersects. Steps then ignore edges that already pass through faces.
  bool allow_intersections = false;
  /// The most threads that a call uses; 0 means all.
  unsigned threads = 0;
  /// A list of pairs that would take more throws MemoryLimitError.
  std::size_t max_bytes = std::size_t{4} << 30;
  /// The GPU keeps the primitives and their trees between calls, and is sent only the positions.
  Device device = Device::automatic;
};

struct Step {
  /// The share of the step that is safe to take.
  double time = 1;
  /// What limits it, if anything does. Its own time is T, rounded down by at most 2^-20 of it.
  std::optional<MeshContact> pair = {};
  /// Whether that pair starts within twice its margin, so that the time is 0 or of no use.
  bool stuck = false;
};

/// Sorted by kind, and then by ids.
struct ContactPairs {
  std::vector<PairKind> kinds;
  /// Four ids for each pair, as MeshContact::vertices has them.
  std::vector<Id> vertices;

  std::size_t size() const { return kinds.size(); }
};

/// Let L be a pair's largest difference on an axis between a vertex of one primitive and one of the
/// other. Each length here is off by at most 2^-44 L, and a distance by at most 2^-10 of itself.
struct NearPairs : ContactPairs {
  std::vector<double> distances;
  /// `dimension` numbers for each pair: the unit vector from its second primitive toward its first,
  /// along which they are the distance apart. It is zero if they touch.
  std::vector<double> normals;
  /// Four for each pair: barycentric coordinates of the nearest points, negated for the second
  /// primitive, and 0 for a repeated id. So the weighted sum of the four positions, less any one of
  /// them, is the distance times the normal, and the distance's gradient at a vertex is its weight
  /// times the normal.
  std::vector<double> weights;
};

/// All the contact geometry of a simulator: triangles, rods and particles that keep their ids, and
/// get new positions in each call. Positions are `dimension` finite doubles for each vertex.
///
/// Its pairs are those of MovingMesh. In a plane they are instead each vertex with each edge, and
/// two particles. Distances are Euclidean, and whether a pair is within one is decided exactly.
/// Answers depend on neither the threads nor earlier calls.
///
/// A call that throws leaves the scene usable. Calls from several threads take turns, and copies
/// share the one scene.
class ContactScene {
 public:
  /// `triangles` are three ids each, and `edges` two; those of the triangles need not be listed.
  /// Throws ArgumentError for a start that intersects, naming a pair, unless that is allowed.
  ContactScene(std::span<const double> vertices, std::span<const Id> triangles,
               std::span<const Id> edges = {}, const ContactOptions& options = {});
  // Moving copies, so that none is ever left empty.
  ContactScene(const ContactScene&) = default;
  ContactScene& operator=(const ContactScene&) = default;

  /// Let T be the first time at which a pair is within min_distance plus a margin: 2^-48 times the
  /// largest of that pair's coordinates in x0 and x1. Without one, the time is 1. Otherwise it is
  /// between 0.99 and 1 times `fraction` T. For each s up to the time, the straight way from x0 to
  /// x0 + s * (x1 - x0), as computed in doubles, keeps all pairs more than min_distance apart.
  /// Throws ArgumentError unless 0 < fraction <= 1, and LimitError for coordinates above 2^1022.
  Step safe_step(std::span<const double> x0, std::span<const double> x1, double fraction = 0.9,
                 const Progress& progress = {}) const;

  /// The first time at which a pair is within min_distance, rounded down. It is no safe step.
  std::optional<double> first(std::span<const double> x0, std::span<const double> x1,
                              const Progress& progress = {}) const;

  /// The pairs that are at most this far apart. min_distance is not added.
  NearPairs near(std::span<const double> x, const Rational& distance,
                 const Progress& progress = {}) const;

  /// The pairs that are so at some time of the step.
  ContactPairs candidates(std::span<const double> x0, std::span<const double> x1,
                          const Rational& distance, const Progress& progress = {}) const;

  /// The pairs that touch, and the edges that pass through faces, as MovingMesh reports them.
  std::vector<MeshContact> intersections(std::span<const double> x,
                                         const Progress& progress = {}) const;

  std::size_t vertex_count() const;
  std::size_t dimension() const;
  /// The work of all calls so far. Refitting counts as building.
  Statistics statistics() const;

 private:
  std::shared_ptr<detail::SceneState> state_;
};

}  // namespace exact4
