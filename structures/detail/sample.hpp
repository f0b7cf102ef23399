#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <exact4/kernel/detail/view.hpp>

namespace exact4::detail {

/// How many queries an engine is fitted to.
inline constexpr std::size_t typical_query_count = 2048;

/// At most `most` positions below `count`: one from each of as many equal runs, at an offset that
/// no regular layout of the input follows.
inline std::vector<std::size_t> sample_positions(std::size_t count, std::size_t most) {
  std::vector<std::size_t> positions(std::min(most, count));
  for (std::size_t i = 0; i < positions.size(); ++i) {
    const std::size_t offset = (i * 0x9e3779b97f4a7c15U >> 32) % (count / positions.size());
    positions[i] = i * count / positions.size() + offset;
  }
  return positions;
}

/// The shapes shape_at(i) at such positions.
template <class ShapeAt>
Shapes sample(std::size_t count, const ShapeAt& shape_at, std::size_t most) {
  Shapes chosen;
  for (const std::size_t position : sample_positions(count, most))
    append(chosen, shape_at(position));
  return chosen;
}

inline Shapes sample(const Shapes& shapes, std::size_t most) {
  return sample(
      shapes.size(), [&](std::size_t id) { return view(shapes, id); }, most);
}

}  // namespace exact4::detail
