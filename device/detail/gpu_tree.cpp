#include <exact4/device/detail/gpu_tree.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

namespace exact4::detail::gpu {

Tree::Tree(std::size_t count, int axes) {
  if (count == 0) return;
  const auto depth = static_cast<int>(std::bit_width(count - 1));
  const std::size_t nodes = (std::size_t{1} << depth) + count;
  view_ = {boxes_.with_room(nodes * 2 * axes), order_.with_room(count), count, depth, axes};
  keys_.with_room(count);
  launch(NumberLeaves{view_}, count);
}

void Tree::fit_up_to(int height) const {
  for (int level = 0; level < height;) {
    const int drop = std::min(2, height - level);
    level += drop;
    launch(FitNodes{view_, level, drop}, view_.nodes_at(level) * 2 * view_.axes);
  }
}

void Tree::order(const Items& items, int axis_step) {
  for (int height = view_.depth; height > 1; --height) {
    launch(FitLeaves{view_, items, 0, true}, view_.count);
    fit_up_to(height);
    launch(TakeKeys{view_, keys_.data(), height, axis_step}, view_.count);
    // Batcher's bitonic sort of each node's leaves, in the form whose comparisons all ascend.
    for (int run = 1; run <= height; ++run) {
      launch(SortStep{view_, keys_.data(), (std::size_t{1} << run) - 1}, view_.count);
      for (int bit = run - 2; bit >= 0; --bit)
        launch(SortStep{view_, keys_.data(), std::size_t{1} << bit}, view_.count);
    }
  }
}

void Tree::fit(const Items& items, double margin) {
  launch(FitLeaves{view_, items, margin, false}, view_.count);
  fit_up_to(view_.depth);
}

void Tree::round() {
  keys_ = {};
  if (view_.count == 0) return;
  const std::vector<double> root = download(boxes_.data() + 8, 8);
  Origin middle;
  for (int axis = 0; axis < 4; ++axis) {
    middle[axis] = root[axis] / 2 + root[4 + axis] / 2;
    const double width = root[4 + axis] - root[axis];
    const bool is_flat = width <= 0x1p-48 * std::abs(middle[axis]) + 0x1p-1000;
    if (!(width < 0x1p40 && std::abs(middle[axis]) < 0x1p80 && (is_flat || width > 0x1p-30)))
      return;
  }
  Buffer<Box<float>> rounded(view_.first_at(0) + view_.count);
  const Buffer<Count> blurred(std::vector<Count>{0});
  for (int height = 0; height < view_.top(); height += 2) {
    launch(RoundBoxes{view_, height, middle, rounded.data(), blurred.data()},
           view_.nodes_at(height));
  }
  if (download(blurred.data(), 1)[0] > view_.nodes_at(2) / 8) return;
  rounded_ = std::move(rounded);
  origin_ = middle;
  boxes_ = {};
  view_.boxes = nullptr;
}

double Tree::spread(int axis_step) {
  constexpr int height = 4;
  if (view_.depth <= height) return 0;
  const std::size_t nodes = view_.nodes_at(height);
  const std::size_t sample = std::min<std::size_t>(nodes, 256);
  launch(MeasureNodes{view_, keys_.data(), height, nodes / sample, axis_step}, sample);
  const std::vector<double> widths = download(keys_.data(), sample);
  return std::accumulate(widths.begin(), widths.end(), 0.0);
}

}  // namespace exact4::detail::gpu
