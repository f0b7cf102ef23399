#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include <exact4/predicates/detail/generators.hpp>

namespace exact4::detail {

/// The same set, without a simplex's repeated vertices, which would leave the filters undecided.
class DistinctVertices {
 public:
  explicit DistinctVertices(const ShapeView& shape) : view_(shape) {
    if (shape.kind != ShapeKind::simplex) return;
    for (ShapeView before = shape; --before.size > 0;) {
      if (has_member(before, shape[before.size])) {
        copy_distinct(shape);
        return;
      }
    }
  }
  DistinctVertices(const DistinctVertices&) = delete;
  DistinctVertices& operator=(const DistinctVertices&) = delete;

  const ShapeView& view() const { return view_; }

 private:
  void copy_distinct(const ShapeView& shape) {
    view_ = {nearest_.data(), nullptr, 0, shape.kind, shape.dimension};
    for (int index = 0; index < shape.size; ++index) {
      const PointView point = shape[index];
      if (has_member(view_, point)) continue;
      std::copy_n(point.nearest, shape.dimension, &nearest_[view_.size++ * shape.dimension]);
      if (point.exact == nullptr) continue;
      exact_.insert(exact_.end(), point.exact, point.exact + shape.dimension);
      view_.exact = exact_.data();
    }
  }

  ShapeView view_;
  std::array<double, (max_dimension + 1) * max_dimension> nearest_;
  std::vector<Rational> exact_;
};

}  // namespace exact4::detail
