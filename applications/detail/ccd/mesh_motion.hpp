#pragma once

#include <atomic>
#include <functional>
#include <mutex>
#include <vector>

#include <exact4/applications/detail/ccd/moving_tree.hpp>
#include <exact4/applications/moving_mesh.hpp>
#include <exact4/predicates/detail/ccd/motion.hpp>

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
  MeshMotion(const Mesh& start, const Mesh& end, unsigned threads);

  /// Calls `found`, from any thread, once for each contact up to the horizon, and for some beyond.
  /// Candidates are tested as they are found, and never stored.
  void search(Wanted wanted, const Horizon& horizon, const Progress& progress,
              const std::function<void(const MeshContact&)>& found) const;

  MovingPair pair(PairKind kind, const Quad& vertices) const;
  Statistics statistics() const;

 private:
  void copy_paths(const Mesh& start, const Mesh& end);
  MotionView view_of(PairKind kind, const Quad& vertices) const;

  unsigned threads_;
  std::vector<double> nearest_;
  std::vector<Rational> exact_;  // Empty if all are doubles.
  std::vector<bool> is_double_;  // For each vertex.
  MovingTree vertices_;
  MovingTree edges_;
  MovingTree faces_;

  mutable std::mutex statistics_mutex_;
  mutable Statistics statistics_;
};

}  // namespace exact4::detail
