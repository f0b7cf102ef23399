#include <exact4/structures/detail/bvh/bvh.hpp>

namespace exact4::detail {

Bvh::Bvh(const Shapes& objects)
    : frame(FilterFrame::fitted_to(objects)),
      object_points(objects.points_per_shape()),
      tree(objects.size(), [&](std::size_t id) { return bounding_box(frame, view(objects, id)); }),
      features(frame, objects, tree.ids(), Tree::width) {}

std::size_t Bvh::bytes() const { return tree.bytes() + features.bytes() + vertex_numbers.bytes(); }

std::unique_ptr<SearchEngine> build_bvh(const Shapes& objects, const IndexOptions& /*options*/) {
  return std::make_unique<Bvh>(objects);
}

}  // namespace exact4::detail
