#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <vector>

#include <exact4/kernel/mesh.hpp>
#include <tests/support/oracle/oracle.hpp>

namespace exact4::test {

/// A mesh on the points of a grid, with `side` + 1 of them along each axis.
struct GridMesh {
  using Ids = std::vector<std::uint32_t>;

  /// Each cube is cut into d! simplices round its diagonal.
  GridMesh(std::size_t axes, std::uint32_t cubes) : dimension(axes), side(cubes) {
    std::uint32_t count = 1;
    Ids steps;
    for (; steps.size() < dimension; count *= side + 1) steps.push_back(count);
    for (std::uint32_t id = 0; id < count; ++id) {
      const auto at = [&](std::size_t axis) {
        return axis < dimension ? id / steps[axis] % (side + 1) : 0;
      };
      points.emplace_back(at(0), at(1), at(2), at(3));
      if (std::max({at(0), at(1), at(2), at(3)}) == side) continue;
      Ids order = steps;
      do {
        simplices.push_back({id});
        for (const auto step : order) simplices.back().push_back(simplices.back().back() + step);
      } while (std::ranges::next_permutation(order).found);
    }
  }

  Mesh mesh() const {
    Mesh result{points, simplices.empty() ? 0 : simplices[0].size(), {}};
    for (const Ids& ids : simplices)
      result.corners.insert(result.corners.end(), ids.begin(), ids.end());
    return result;
  }

  oracle::Matrix matrix(const Ids& ids) const {
    oracle::Matrix rows;
    for (const std::uint32_t id : ids) {
      rows.push_back(oracle::to_vector(points[id]));
      rows.back().resize(dimension);
    }
    return rows;
  }

  /// For each facet, the simplices that have it.
  std::map<Ids, Ids> facets() const {
    std::map<Ids, Ids> found;
    for (std::uint32_t id = 0; id < simplices.size(); ++id) {
      for (const std::uint32_t corner : simplices[id]) {
        Ids facet = simplices[id];
        std::erase(facet, corner);
        std::ranges::sort(facet);
        found[facet].push_back(id);
      }
    }
    return found;
  }

  GridMesh surface() const {
    GridMesh result = *this;
    result.simplices.clear();
    for (const auto& [facet, owners] : facets()) {
      if (owners.size() == 1) result.simplices.push_back(facet);
    }
    return result;
  }

  /// An affine map that keeps each degeneracy, or with `rounds` nearly does.
  void shear(bool rounds) {
    for (Point& point : points) {
      std::array<Rational, 4> image;
      for (std::size_t axis = 0; axis < dimension; ++axis) {
        image[axis] = point[axis] + point[(axis + 1) % dimension] / 3 + Rational(1, 7);
        if (rounds) image[axis] = image[axis].to_double();
      }
      point = {image[0], image[1], image[2], image[3]};
    }
  }

  std::size_t dimension;
  std::uint32_t side;
  std::vector<Point> points;
  std::vector<Ids> simplices;
};

}  // namespace exact4::test
