#pragma once

#include <algorithm>
#include <cstddef>

#include <exact4/kernel/detail/view.hpp>

namespace exact4::detail {

/// How many queries an engine is fitted to.
inline constexpr std::size_t typical_query_count = 2048;

/// At most `most` of the shapes shape_at(0) to shape_at(count - 1): one from each of as many equal
/// runs, at an offset that no regular layout of the input follows.
template <class ShapeAt>
Shapes sample(std::size_t count, const ShapeAt& shape_at, std::size_t most) {
  Shapes chosen;
  most = std::min(most, count);
  for (std::size_t i = 0; i < most; ++i) {
    const std::size_t offset = (i * 0x9e3779b97f4a7c15U >> 32) % (count / most);
    append(chosen, shape_at(i * count / most + offset));
  }
  return chosen;
}

inline Shapes sample(const Shapes& shapes, std::size_t most) {
  return sample(
      shapes.size(), [&](std::size_t id) { return view(shapes, id); }, most);
}

}  // namespace exact4::detail
