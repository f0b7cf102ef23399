#include <exact4/collision/detail/meshes/paths.hpp>

#include <exact4/kernel/detail/parallel.hpp>

namespace exact4::detail {

Paths::Paths(const Mesh& start, const Mesh& end)
    : nearest_(path_size * start.vertices.size()), is_double_(start.vertices.size()) {
  for (std::size_t id = 0; id < size(); ++id) {
    is_double_[id] = start.vertices[id].is_double() && end.vertices[id].is_double();
  }
  if (std::find(is_double_.begin(), is_double_.end(), false) != is_double_.end()) {
    exact_.resize(nearest_.size());
  }
  for (std::size_t id = 0; id < size(); ++id) {
    for (std::size_t i = 0; i < path_size; ++i) {
      const Point& point = (i % 2 == 0 ? start : end).vertices[id];
      nearest_[path_size * id + i] = point.to_doubles()[i / 2];
      if (!exact_.empty()) exact_[path_size * id + i] = point[i / 2];
    }
  }
}

void Paths::assign(std::span<const double> start, std::span<const double> end,
                   std::size_t dimension) {
  exact_.clear();
  nearest_.resize(start.size() / dimension * path_size);
  for_each_index(size(), 4096, [&](std::size_t id) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      double* const path = &nearest_[path_size * id + 2 * axis];
      path[0] = axis < dimension ? start[dimension * id + axis] : 0;
      path[1] = axis < dimension ? end[dimension * id + axis] : 0;
    }
  });
}

}  // namespace exact4::detail
