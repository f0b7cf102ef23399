#pragma once

#include <array>
#include <vector>

#include <exact4/kernel/shape.hpp>

namespace exact4::soak {

template <class Integer>
using Vector = std::array<Integer, 4>;

/// A shape with integer coordinates. Its points are read as those of a Shape are.
template <class Integer>
struct Figure {
  ShapeKind kind;
  std::vector<Vector<Integer>> points;

  bool is_direction(std::size_t index) const {
    return kind == ShapeKind::swept_forever && index + 1 == points.size();
  }
};

template <class Integer>
using Figures = std::vector<Figure<Integer>>;

}  // namespace exact4::soak
