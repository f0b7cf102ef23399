#include <exact4/structures/detail/object_blocks.hpp>

#include <algorithm>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/predicates/detail/pair_filter.hpp>
#include <exact4/structures/detail/load_together.hpp>

namespace exact4::detail {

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
