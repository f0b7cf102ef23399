#pragma once

#include <atomic>
#include <functional>
#include <vector>

#include <exact4/device/detail/gpu_tree.hpp>
#include <exact4/device/detail/rows.hpp>
#include <exact4/kernel/detail/flat_lists.hpp>
#include <exact4/kernel/detail/lazy.hpp>
#include <exact4/predicates/detail/filter_frame.hpp>
#include <exact4/structures/detail/search.hpp>

namespace exact4::detail {

/// What the GPU has made of some queries of a batch.
struct GpuAnswers {
  /// Gives a search all that an engine would.
  void hand_over(Search& search) const;

  const gpu::Findings& findings;
  /// For each query: how many objects were proved and only counted, and its places in the findings.
  std::vector<gpu::Count> proved;
  FlatLists pairs;
};

/// A copy of some simplices on the GPU, with its scan and its tree. Each is built when it is first
/// needed. Thread-safe.
class GpuIndex {
 public:
  /// Borrows the objects.
  GpuIndex(const Shapes& objects, const IndexOptions& options);

  static bool serves(const Shapes& objects, ShapeKind queries);

  /// Calls `take` for part after part of the queries, until it returns false. The first has at most
  /// `first_part`.
  void run(const Shapes& queries, Request request, std::size_t first_part,
           const std::function<bool(const GpuAnswers&)>& take) const;

  /// As Index::count or Index::detect. Only the queries of open pairs leave the GPU.
  GpuMemory count(const GpuShapes& queries, Goal goal, const Progress& progress, Work& work) const;

  /// That of the last batch.
  Engine engine() const { return last_engine_; }
  double build_seconds() const { return build_seconds_; }
  /// Adds the building and the memory.
  void add_to(Statistics& statistics) const;

 private:
  struct Features {
    FilterFrame frame;
    gpu::Buffer<float> floats;
  };
  /// The memory of one batch.
  struct Scratch {
    gpu::Stream stream;
    gpu::Buffer<float> query_floats;
    std::size_t first_part = SIZE_MAX;
  };

  void search(gpu::Rows& queries, ShapeKind kind, Request request, Scratch& scratch,
              const std::function<gpu::Count*(std::size_t first, std::size_t count)>& counts_for,
              const gpu::Stream::Take& take) const;
  bool has_float_filter(const gpu::Rows& queries) const;
  Engine choose(const gpu::Rows& queries, ShapeKind kind, Goal goal) const;
  const gpu::Tree& tree() const;
  template <int Points>
  const Features& features() const;
  template <int Points>
  void scan(const gpu::SearchJob& job, const Shapes& queries, Scratch& scratch) const;
  template <class Build>
  auto timed(const Build& build) const;

  const Shapes& objects_;
  Engine named_engine_;
  unsigned threads_;
  gpu::Rows rows_;
  gpu::ShapeArray array_{};
  Lazy<gpu::Tree> tree_;
  Lazy<Features> features_;
  mutable std::atomic<Engine> last_engine_;
  mutable std::atomic<double> build_seconds_ = 0;
};

}  // namespace exact4::detail
