#pragma once

#include <cstddef>

#include <exact4/kernel/detail/view.hpp>

namespace exact4::detail {

/// Borrowed shapes of one kind and size, in any dimension.
class ShapeList {
 public:
  ShapeList() = default;
  ShapeList(const Shapes& shapes) : shapes_(&shapes) {}
  /// The coordinates of `count` shapes follow one another, from those of `first` on.
  ShapeList(const ShapeView& first, std::size_t count) : first_(first), count_(count) {}

  std::size_t size() const { return shapes_ != nullptr ? shapes_->size() : count_; }

  ShapeView operator[](std::size_t id) const {
    if (shapes_ != nullptr) return view(*shapes_, id);
    ShapeView shape = first_;
    const std::size_t start = id * shape.size * shape.dimension;
    shape.nearest += start;
    if (shape.exact != nullptr) shape.exact += start;
    return shape;
  }

 private:
  const Shapes* shapes_ = nullptr;
  ShapeView first_{};
  std::size_t count_ = 0;
};

}  // namespace exact4::detail
