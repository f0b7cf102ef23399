#include <benchmark/benchmark.h>

// Refitting a box tree to objects that have moved, against building it anew.
#include <vector>

#include <bench/row.hpp>
#include <bench/workloads.hpp>
#include <exact4/meshes/generate.hpp>
#include <exact4/structures/detail/box_tree.hpp>

namespace exact4::bench {
namespace {

Figures refit_time() {
  using Tree = detail::BoxTree<detail::Box, 8>;
  const Shapes objects = generate("small", usual_size);
  const auto frame = detail::FilterFrame::fitted_to(objects);
  std::vector<detail::Box> boxes(objects.size());
  for (std::size_t id = 0; id < boxes.size(); ++id) {
    boxes[id] = bounding_box(frame, detail::view(objects, id));
  }
  const auto box_of = [&](Id id) { return boxes[id]; };
  Tree tree(boxes.size(), box_of);
  for (std::size_t id = 0; id < boxes.size(); ++id) {
    const float step = static_cast<float>(id % 7) / 64;
    boxes[id].low[id % 4] += step;
    boxes[id].high[id % 4] += step;
  }

  Tree fresh;
  const auto refit = [&] {
    tree.refit(box_of);
    benchmark::DoNotOptimize(tree.decay());
  };
  std::vector<double> seconds;
  detail::with_threads(1, [&] {
    seconds = best_seconds({refit, [&] { fresh = Tree(boxes.size(), box_of); }}, Clock::processor);
  });
  if (tree.level(0)[1].low != boxes[tree.ids()[1]].low)
    throw std::runtime_error("the tree is stale");
  return {{"box tree, refit and decay, `small`", seconds[0], "a new build", seconds[1], 3}};
}

const Row refit_row("build/refit", refit_time);

}  // namespace
}  // namespace exact4::bench
