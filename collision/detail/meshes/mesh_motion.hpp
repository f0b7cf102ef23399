#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <span>
#include <variant>
#include <vector>

#include <exact4/collision/detail/meshes/forest.hpp>
#include <exact4/collision/detail/meshes/listed_order.hpp>
#include <exact4/collision/detail/meshes/pair_rules.hpp>
#include <exact4/collision/moving_mesh.hpp>
#include <exact4/kernel/detail/placements.hpp>

// Continuous collision detection: which parts of a mesh come within reach of each other, and when,
// while each vertex moves on a straight line from time 0 to time 1?
//
// The mesh is taken apart into *primitives* (primitives.hpp): vertices, edges, and *targets*, which
// are the faces, rods and particles that a vertex can hit. Each kind gets a tree of boxes
// (forest.hpp), on rounded *tracks* (tracks.hpp). A search has *passes*, each of which walks one
// tree against another (candidates.cpp). A pair that shares no vertex, whose boxes meet and which
// no plane parts is a *candidate*. If pair_rules.hpp lets it count, it is decided exactly: an edge
// and a face by piercing.hpp, and the others by predicates/detail/.
//
// The *horizon* is the latest time that still matters. A search for the first contact moves it to
// each earlier one that it finds, so that the walks prune more.
//
// With Device::gpu, gpu_forest.hpp finds the candidates instead.
namespace exact4::detail {

class GpuForest;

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

/// What a search looks for.
struct Inquiry {
  std::span<const Pass> passes;
  Reach reach;
  /// With a coarse time, each pair's reach gains the margin of a safe step.
  Wanted wanted;
};

/// The paths of a mesh's vertices, and its trees. Searches may overlap, but nothing else. The
/// caller is within with_threads() for all that changes it.
class MeshMotion {
 public:
  /// Only with `has_margin` may there be safe steps, and windows that end early.
  MeshMotion(Paths paths, Primitives primitives, VertexFilter filter, bool has_margin,
             unsigned threads, Device device);
  ~MeshMotion();

  const Paths& paths() const { return paths_; }
  /// A search then needs a new fit.
  Paths& paths() { return paths_; }
  const PairRules& rules() const { return rules_; }

  // These are Forest's. The first must come first, and a search needs a fit after it.
  void order(const StepWindow& window);
  double short_time(double reach) const;
  void fit(const StepWindow& window);
  /// Fits, after a new order if the old one is stale.
  void refit(const StepWindow& window);

  using PairVisitor = std::function<void(std::span<const MeshContact>, MotionWork&)>;
  /// Calls `visit`, from any thread, with the candidates that count as pairs. They are never
  /// stored. With `takes_times`, those with a time above 0 are contacts that the GPU has proved.
  void visit_pairs(std::span<const Pass> passes, double reach, const Horizon& horizon,
                   const Progress& progress, const PairVisitor& visit, bool takes_times = false,
                   bool is_in_order = false) const;

  /// Calls `found`, from any thread, once for each contact up to the horizon and the window's end,
  /// and for some beyond. If `is_in_order`, it runs on one thread.
  void search(const Inquiry& inquiry, const Horizon& horizon, const Progress& progress,
              const std::function<void(const MeshContact&)>& found, bool is_in_order = false) const;

  /// All contacts, in order. As they grow, `require_room` is told the bytes that they will take.
  std::vector<MeshContact> list(const Inquiry& inquiry, const Progress& progress,
                                const std::function<void(std::size_t)>& require_room) const;

  /// Of any pair but an edge and a face.
  MotionView motion_of(const MeshContact& pair) const {
    const auto [a, b, c, d] = pair.vertices;
    return paths_.motion(pair.kind == PairKind::edge_edge ? pair.kind : PairKind::vertex_face,
                         {a, b, c, d});
  }

  Statistics statistics() const;

 private:
  void visit_counted(Pass pass, std::span<const Candidate> candidates, const double* times,
                     const PairVisitor& visit, MotionWork& work) const;
  void record(const MotionWork& work) const;
  /// The GPU proves times only for doubles, with no reach or margin.
  bool can_take_times(const Inquiry& inquiry) const;
  /// Whether it is a contact, which then gets its time.
  bool decide(const Inquiry& inquiry, double limit, MeshContact& pair, MotionWork& work) const;
  bool starts_pierced(const MeshContact& pair, MotionWork& work) const;

  Paths paths_;
  PairRules rules_;
  SceneParts parts_;
  bool has_margin_;
  unsigned threads_;
  std::variant<Forest<float>, Forest<double>> forest_;
  std::unique_ptr<GpuForest> gpu_;  // If there is one, the other forest stays empty.
  double until_ = 1;
  PlacementScope::Total placements_ = 0;

  mutable std::mutex statistics_mutex_;
  mutable Statistics statistics_{.engine = Engine::bvh};
};

}  // namespace exact4::detail
