#pragma once

#include <atomic>
#include <functional>
#include <mutex>
#include <variant>
#include <vector>

#include <exact4/collision/detail/meshes/motion_work.hpp>
#include <exact4/collision/detail/meshes/moving_tree.hpp>
#include <exact4/collision/detail/meshes/primitives.hpp>
#include <exact4/collision/moving_mesh.hpp>
#include <exact4/predicates/detail/ccd/motion.hpp>

// Continuous collision detection: which parts of a mesh touch, and when, while each vertex moves on
// a straight line from time 0 to time 1?
//
// The mesh is taken apart into *primitives* (primitives.hpp): vertices, edges, and *targets*, which
// are the faces, rods and particles that a vertex can hit. Each kind gets a tree of moving boxes
// (moving_tree.hpp). A search walks one tree against another (candidates.cpp), in three passes:
// edges against faces at time 0, vertices against targets, and edges against edges. A pair that
// shares no vertex and whose boxes may meet is a *candidate*, and is decided exactly: in the first
// pass by piercing.hpp, and in the others by predicates/detail/ccd/, whose work motion_work.hpp
// counts.
//
// The *horizon* is the latest time that still matters. A search for the first contact moves it to
// each earlier one that it finds, so that the walks prune more.
namespace exact4::detail {

/// The time up to which a running search still wants contacts.
class Horizon {
 public:
  /// Negative once closed.
  double time() const { return time_.load(std::memory_order_relaxed); }
  void move_to(double time) { time_.store(time, std::memory_order_relaxed); }
  void close() { move_to(-1); }
  bool is_closed() const { return time() < 0; }

 private:
  std::atomic<double> time_ = 1;
};

/// The paths of a mesh's vertices, and a tree for each kind of primitive.
class MeshMotion {
 public:
  MeshMotion(const Mesh& start, const Mesh& end, const MovingMeshOptions& options);

  /// Calls `found`, from any thread, once for each contact up to the horizon, and for some beyond.
  /// Candidates are tested as they are found, and never stored.
  void search(Wanted wanted, const Horizon& horizon, const Progress& progress,
              const std::function<void(const MeshContact&)>& found) const;

  MovingPair pair(const MeshContact& contact) const;
  Statistics statistics() const;

 private:
  template <class Side>
  struct Trees {
    MovingTree<Side> vertices;
    MovingTree<Side> edges;
    MovingTree<Side> targets;
  };

  /// A search goes through these in turn. Piercing is first, as it may end the search at once.
  enum class Pass { piercing, vertices, edges };

  void copy_paths(const Mesh& start, const Mesh& end);
  void build_trees(const Mesh& start, const Mesh& end);

  bool is_double(std::span<const Id> vertices) const;
  bool starts_pierced(const Candidate& ids, MotionWork& work) const;
  std::optional<MeshContact> test(Pass pass, const Candidate& ids, Wanted wanted, double limit,
                                  MotionWork& work) const;
  /// Throws ArgumentError if there is no such vertex.
  Point position(Id vertex, std::size_t time) const;

  MovingMeshOptions options_;
  std::vector<double> nearest_;
  std::vector<Rational> exact_;  // Empty if all are doubles.
  std::vector<bool> is_double_;  // For each vertex.
  ContactKinds kinds_;
  bool has_faces_ = false;
  std::variant<Trees<float>, Trees<double>> trees_;

  mutable std::mutex statistics_mutex_;
  mutable Statistics statistics_;
};

}  // namespace exact4::detail
