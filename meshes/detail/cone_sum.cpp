#include <exact4/meshes/detail/cone_sum.hpp>

#include <algorithm>
#include <numeric>
#include <utility>

#include <exact4/kernel/detail/polling.hpp>
#include <exact4/meshes/detail/faces.hpp>

namespace exact4::detail {

ConeSum::ConeSum(std::span<const Point> vertices, int dimension) : dimension_(dimension) {
  // The rows that a lower simplex lacks are those that Corners adds.
  rows_[2][2] = 1;
  rows_[3][3] = -1;
  vertices_.reserve(vertices.size());
  for (const Point& vertex : vertices) {
    poll_now_and_then(vertices_.size());
    vertices_.push_back(to_homogeneous(vertex));
  }
}

void ConeSum::add(const std::uint32_t* corners, std::uint32_t apex) {
  const Homogeneous<4>& origin = vertices_[apex];
  denominator_ = std::array{2, 6, 24}[dimension_ - 2];
  for (int row = 0; row < dimension_; ++row) {
    const Homogeneous<4>& corner = vertices_[corners[row]];
    for (int axis = 0; axis < 4; ++axis) {
      set_product(rows_[row][axis], corner[axis], origin[4]);
      minus_product(rows_[row][axis], origin[axis], corner[4]);
    }
    denominator_ *= corner[4];
    denominator_ *= origin[4];
  }
  cross(rows_[0], rows_[1], rows_[2], normal_, minors_);
  dot(normal_, rows_[3], numerator_);
  numerator_ = -numerator_;  // Outward is a negative determinant.
  sum_.add(numerator_, denominator_);
}

void turn_outward(Mesh& boundary, std::span<const std::uint32_t> set_of) {
  std::vector<std::size_t> order(set_of.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t id) { return std::pair(set_of[id], id); });
  const std::size_t width = boundary.corners_per_simplex;
  ConeSum sum(boundary.vertices, static_cast<int>(width));
  for (std::size_t first = 0, last = 0; first < order.size(); first = last) {
    for (; last < order.size() && set_of[order[last]] == set_of[order[first]]; ++last) {
      poll_now_and_then(last);
      sum.add(&boundary.corners[width * order[last]], boundary.corners[width * order[first]]);
    }
    if (sum.take() >= 0) continue;
    for (std::size_t at = first; at < last; ++at) reverse_simplex(boundary, order[at]);
  }
}

}  // namespace exact4::detail
