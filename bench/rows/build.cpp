#include <algorithm>
#include <cmath>
#include <utility>

#include <bench/memory.hpp>
#include <bench/peer/box_tree.hpp>
#include <bench/row.hpp>
#include <bench/workloads.hpp>
#include <exact4/meshes/generate.hpp>
#include <exact4/structures/index.hpp>

namespace exact4::bench {
namespace {

// One query follows, so that nothing left to the first query escapes the measurement.
Index build_bvh(Shapes objects, unsigned threads) {
  Index index(std::move(objects), {.engine = Engine::bvh, .threads = threads});
  index.count(Simplex{Point(), Point{1, 1, 1, 1}});
  return index;
}

// An index takes its objects over, so the copy that each round needs is made in a turn of its own.
class BuildTimer {
 public:
  BuildTimer(Shapes objects, unsigned threads) : objects_(std::move(objects)), threads_(threads) {}

  std::function<void()> prepare() {
    return [this] {
      index_.reset();
      copy_ = objects_;
    };
  }
  std::function<void()> build() {
    return [this] { index_ = build_bvh(std::move(copy_), threads_); };
  }

 private:
  Shapes objects_;
  unsigned threads_;
  Shapes copy_;
  std::optional<Index> index_;
};

// The allocator's count, which must bear out the index's own.
double bvh_bytes(Shapes objects) {
  const double before = heap_bytes();
  const Index index = build_bvh(std::move(objects), 1);
  const double counted = heap_bytes() - before;
  const std::size_t reported = index.statistics().index_bytes;
  if (std::abs(counted - reported) > 0.05 * counted) {
    throw std::runtime_error("index_bytes is " + std::to_string(reported) +
                             ", but the allocator counts " + std::to_string(std::lround(counted)));
  }
  return std::max<double>(counted, reported);
}

Figures build_time() {
  const Shapes objects = generate("small", usual_size);
  BuildTimer one(objects, 1);
  BuildTimer two(objects, 2);
  std::optional<peer::BoxTree> tree;
  const auto seconds = best_seconds({one.prepare(), one.build(), two.prepare(), two.build(),
                                     [&] { tree.reset(); }, [&] { tree.emplace(objects); }});
  return {{"BVH build, `small`", seconds[1], "R-tree", seconds[5], 3, Goal::overhead},
          {"BVH build, `small`, two threads", seconds[3], "one thread", seconds[1], 1.7}};
}

Figures memory() {
  const Shapes objects = generate("small", usual_size);
  const double ours = bvh_bytes(objects);
  const double before = heap_bytes();
  const peer::BoxTree tree(objects);
  const double theirs = heap_bytes() - before;
  return {{"BVH memory a tetrahedron, `small`", ours / usual_size, "R-tree", theirs / usual_size,
           250, Goal::footprint, Unit::bytes}};
}

Figures growth() {
  const Shapes fewer = generate("small", 100'000);
  const Shapes more = generate("small", 1'000'000);
  BuildTimer of_fewer(fewer, 1);
  BuildTimer of_more(more, 1);
  const auto seconds =
      best_seconds({of_more.prepare(), of_more.build(), of_fewer.prepare(), of_fewer.build()});
  return {{"BVH build, 10^6 tetrahedra", seconds[1], "10^5", seconds[3], 13, Goal::overhead},
          {"BVH memory, 10^6 tetrahedra", bvh_bytes(more), "10^5", bvh_bytes(fewer), 13,
           Goal::overhead, Unit::bytes}};
}

const Row time_row("build/time", build_time);
const Row memory_row("build/memory", memory);
const Row growth_row("build/growth", growth);

}  // namespace
}  // namespace exact4::bench
