#include <exact4/structures/detail/box_tree.hpp>

#include <memory>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/structures/detail/tree_order.hpp>

namespace exact4::detail {
namespace {

template <class BoxAt>
BoxBlocks make_level(std::size_t count, const BoxAt& box_at) {
  BoxBlocks level(count, BoxLevels::width);
  parallel_for(count, 1 << 14, [&](std::size_t first, std::size_t last) {
    for (std::size_t position = first; position < last; ++position) {
      level.set(position, box_at(position));
    }
  });
  return level;
}

}  // namespace

BoxLevels::BoxLevels(std::size_t count, const std::function<Box(std::size_t)>& box_of) {
  {
    const auto boxes = std::make_unique_for_overwrite<Box[]>(count);
    parallel_for(count, 1 << 14, [&](std::size_t first, std::size_t last) {
      for (std::size_t id = first; id < last; ++id) boxes[id] = box_of(id);
    });
    ids = tree_order({boxes.get(), count});
    levels.push_back(
        make_level(ids.size(), [&](std::size_t position) { return boxes[ids[position]]; }));
  }
  while (levels.back().count() > width) {
    const BoxBlocks& below = levels.back();
    levels.push_back(make_level(blocks_for(below.count(), width),
                                [&](std::size_t block) { return below.hull(block); }));
  }
}

std::size_t BoxLevels::bytes() const {
  std::size_t total = ids.size() * sizeof(Id);
  for (const BoxBlocks& level : levels) total += level.bytes();
  return total;
}

}  // namespace exact4::detail
