#include <exact4/structures/detail/bvh/bvh.hpp>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/structures/detail/bvh/ordering.hpp>

namespace exact4::detail {
namespace {

template <class BoxAt>
BoxBlocks make_level(std::size_t count, const BoxAt& box_at) {
  BoxBlocks level(count, Bvh::width);
  parallel_for(count, 1 << 14, [&](std::size_t first, std::size_t last) {
    for (std::size_t position = first; position < last; ++position) {
      level.set(position, box_at(position));
    }
  });
  return level;
}

}  // namespace

Bvh::Bvh(const Shapes& objects)
    : frame(Frame::fitted_to(objects)), object_points(objects.points_per_shape()) {
  {
    const auto boxes = std::make_unique_for_overwrite<Box[]>(objects.size());
    parallel_for(objects.size(), 1 << 14, [&](std::size_t first, std::size_t last) {
      for (std::size_t id = first; id < last; ++id)
        boxes[id] = bounding_box(frame, view(objects, id));
    });
    ids = tree_order({boxes.get(), objects.size()});
    levels.push_back(
        make_level(ids.size(), [&](std::size_t position) { return boxes[ids[position]]; }));
  }
  while (levels.back().count() > width) {
    const BoxBlocks& below = levels.back();
    levels.push_back(make_level(blocks_for(below.count(), width),
                                [&](std::size_t block) { return below.hull(block); }));
  }
  features = FeatureBlocks(frame, objects, ids, width);
}

std::size_t Bvh::bytes() const {
  std::size_t total = ids.size() * sizeof(Id) + features.bytes() + vertex_numbers.bytes();
  for (const BoxBlocks& level : levels) total += level.bytes();
  return total;
}

std::unique_ptr<SearchEngine> build_bvh(const Shapes& objects, const IndexOptions& /*options*/) {
  return std::make_unique<Bvh>(objects);
}

}  // namespace exact4::detail
