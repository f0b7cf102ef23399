#pragma once

#include <vector>

#include <exact4/kernel/shapes.hpp>

namespace exact4::test {

/// The shadows in R^2, R^3 or R^4, with 0 on the other axes.
inline Shapes flattened(const Shapes& shapes, int dimension) {
  Shapes shadows;
  for (std::size_t id = 0; id < shapes.size(); ++id) {
    std::vector<Point> points = shapes[id].points();
    for (Point& point : points) {
      point = {point[0], point[1], dimension > 2 ? point[2] : 0, dimension > 3 ? point[3] : 0};
    }
    shadows.push_back({shapes.kind(), points});
  }
  return shadows;
}

}  // namespace exact4::test
