#pragma once

#include <array>
#include <functional>
#include <mutex>

#include <exact4/collision/detail/meshes/forest.hpp>
#include <exact4/device/detail/gpu_tree.hpp>
#include <exact4/device/detail/stream.hpp>
#include <exact4/kernel/progress.hpp>

namespace exact4::detail {

/// A Forest on the GPU. Its primitives and trees stay there, and each fit sends only the paths. Its
/// boxes always move, over all of time, and hold the margin of a safe step.
class GpuForest {
 public:
  /// Borrows the parts.
  explicit GpuForest(const SceneParts& parts);

  /// By the primitives' places at time 0, and if `by_motion` at time 1 too. It is yet to be fitted.
  void order(const Paths& paths, bool by_motion);
  void fit(const Paths& paths);
  /// After a fit: whether a new order would pay.
  bool is_stale();

  struct Search {
    std::span<const Pass> passes;
    double reach;
    /// The latest time that still matters; negative if none does.
    std::function<double()> limit;
    /// Whether contacts may be proved there. It needs doubles, and no reach or margin.
    bool takes_times;
    /// Takes at most most_candidates, from any thread, and for each its proved time or else 0.
    std::function<void(Pass, std::span<const Candidate>, const double* times)> visit;
    unsigned threads;
    /// On one thread, the candidates then come in an order that only the scene decides.
    bool is_in_order;
  };

  /// Streams what the GPU cannot clear, those first that may be near soonest. Searches may overlap.
  MotionWork search(const Search& search, const Progress& progress) const;

  std::size_t bytes() const;

 private:
  struct Scratch {
    gpu::Stream stream;
    gpu::Buffer<double> times;
  };

  double spread();
  gpu::Items items(std::size_t tree) const;
  Candidate candidate_of(const TreePair& trees, const gpu::Found& found) const;
  /// Leaves in the stream what it cannot clear for `count` queries from the leaf `first` on.
  MotionWork sift(const Search& search, const TreePair& trees, std::size_t first, std::size_t count,
                  gpu::Stream& stream) const;
  void hand_over(const Search& search, const TreePair& trees, const gpu::Findings& findings,
                 std::span<const double> times) const;

  const SceneParts& parts_;
  gpu::Buffer<double> paths_;
  std::array<gpu::Buffer<gpu::Word>, 6> corners_;
  std::array<gpu::Tree, 6> trees_;
  /// The least since the order was made.
  double least_spread_ = gpu::endless;

  /// A search borrows this, so that steps allocate nothing.
  mutable std::mutex spare_mutex_;
  mutable Scratch spare_;
};

}  // namespace exact4::detail
