#include <exact4/structures/detail/object_blocks.hpp>

#include <algorithm>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/predicates/detail/pair_filter.hpp>
#include <exact4/structures/detail/load_together.hpp>

namespace exact4::detail {

BoxBlocks::BoxBlocks(std::size_t count, std::size_t width)
    : count_(count), width_(width), floats_(blocks_for(count, width) * 8 * width) {
  for (std::size_t position = count; position % width != 0; ++position) set(position, Box{});
}

void BoxBlocks::set(std::size_t position, const Box& box) {
  const std::size_t lane = position & (width_ - 1);
  float* first = floats_.data() + (position - lane) * 8 + lane;
  for (std::size_t axis = 0; axis < 4; ++axis) {
    first[axis * width_] = box.low[axis];
    first[(axis + 4) * width_] = box.high[axis];
  }
}

Box BoxBlocks::hull(std::size_t index) const {
  const std::size_t lanes = std::min(width_, count_ - index * width_);
  Box box;
  for (std::size_t axis = 0; axis < 4; ++axis) {
    const float* lows = block(index) + axis * width_;
    const float* highs = lows + 4 * width_;
    box.low[axis] = *std::min_element(lows, lows + lanes);
    box.high[axis] = *std::max_element(highs, highs + lanes);
  }
  return box;
}

FeatureBlocks::FeatureBlocks(const FilterFrame& frame, const Shapes& objects,
                             std::span<const Id> order, std::size_t width)
    : block_floats_(feature_count(objects.points_per_shape()) * width),
      floats_(blocks_for(objects.size(), width) * block_floats_) {
  const std::size_t count = objects.size();
  if (count == 0 || block_floats_ == 0) return;
  std::fill_n(floats_.data() + (count - 1) / width * block_floats_, block_floats_, 0.0F);

  constexpr std::size_t burst = 64;
  parallel_for(count, 1 << 12, [&](std::size_t first, std::size_t last) {
    for (std::size_t position = first; position < last; ++position) {
      if (!order.empty() && position % burst == 0)
        load_together(objects, order.subspan(position, std::min(burst, last - position)));
      write_features(frame, view(objects, order.empty() ? position : order[position]),
                     floats_.data() + position / width * block_floats_ + position % width, width);
    }
  });
}

}  // namespace exact4::detail
