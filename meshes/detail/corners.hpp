#pragma once

#include <array>
#include <optional>

#include <exact4/kernel/mesh.hpp>
#include <exact4/predicates/orientation.hpp>

namespace exact4::detail {

/// The corners of one tetrahedron of a mesh, which must outlive this. A triangle at w = 0 gets a
/// fourth corner below it, so that it divides R^3 as a tetrahedron divides R^4. A segment at
/// z = w = 0 gets a third too, which puts its negative side on its left.
class Corners {
 public:
  Corners(const Mesh& mesh, std::size_t id)
      : vertices_(mesh.vertices.data()),
        count_(mesh.corners_per_simplex),
        ids_(&mesh.corners[count_ * id]) {}

  const Point& operator[](std::size_t k) const {
    return k < count_ ? vertices_[ids_[k]] : added(k);
  }

  Sign side_of(const Point& point) const {
    if (count_ == 3 && point.is_double() && point.to_doubles()[3] == 0) {
      return orientation((*this)[0], (*this)[1], (*this)[2], point);
    }
    return orientation((*this)[0], (*this)[1], (*this)[2], (*this)[3], point);
  }

  /// Nothing if the tetrahedron is flat.
  std::optional<Point> point_off_hyperplane() const {
    // No hyperplane holds all five corners of a pentatope.
    for (const Point& point :
         {Point{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}, {0, 0, 0, 0}}) {
      if (side_of(point) != Sign::zero) return point;
    }
    return std::nullopt;
  }
  bool is_flat() const { return !point_off_hyperplane(); }

  /// Whether the other lies in the hyperplane of this one, which must not be flat.
  bool spans(const Corners& other) const {
    for (std::size_t k = 0; k < 4; ++k) {
      if (position_of(other[k]) == 4 && side_of(other[k]) != Sign::zero) return false;
    }
    return true;
  }

  /// Whether the line misses the plane of each triangle, and so can only cross the interior.
  bool is_passed_cleanly(const Point& from, const Point& through) const {
    for (std::size_t k = 0; k < 4; ++k) {
      if ((k + 3) % 4 >= count_) continue;
      if (orientation(from, through, (*this)[k], (*this)[(k + 1) % 4], (*this)[(k + 2) % 4]) ==
          Sign::zero) {
        return false;
      }
    }
    return true;
  }

  /// 4 if the point is no corner.
  std::size_t position_of(const Point& point) const {
    std::size_t k = 0;
    while (k < 4 && (*this)[k] != point) ++k;
    return k;
  }

 private:
  static const Point& added(std::size_t k) {
    static const std::array points{Point{0, 0, 1, 0}, Point{0, 0, 0, -1}};
    return points[k - 2];
  }

  const Point* vertices_;
  std::size_t count_;
  const std::uint32_t* ids_;
};

}  // namespace exact4::detail
