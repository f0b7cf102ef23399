#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include <exact4/structures/detail/partition/columns/chart.hpp>

// A filter for one line and one tetrahedron, in floats. It needs only the vertices, which are far
// cheaper to prepare than the features of the pair filter.
namespace exact4::detail::partition {

/// Every 64-bit processor has these, so they need no dispatch.
using FloatQuad = float __attribute__((vector_size(16)));

inline FloatQuad to_quad(const FloatPoint& point) {
  return FloatQuad{point[0], point[1], point[2], point[3]};
}

struct FloatTetrahedron {
  /// Whether the ends of a piece may be on the hyperplane, or on its two sides.
  bool may_cross(FloatQuad start, FloatQuad end) const {
    const auto height = [&](FloatQuad point) {
      const FloatQuad terms = normal * point;
      const FloatQuad pairs = terms + FloatQuad{terms[2], terms[3], terms[0], terms[1]};
      return pairs[0] + pairs[1] + offset;
    };
    const float first = height(start);
    const float last = height(end);
    return static_cast<bool>(static_cast<int>(std::min(first, last) <= height_error) &
                             static_cast<int>(std::max(first, last) >= -height_error));
  }

  /// For each axis, the four vertices' coordinates in the frame.
  std::array<FloatQuad, 4> rows;
  /// Its GraphPlane, with -1 for the steepest axis. Zeros, if it has no chart, rule nothing out.
  FloatQuad normal;
  float offset;
  /// At least the magnitude of any coordinate here or in the root, and 2^25 times the slack of any
  /// rational one. It is infinite, with rows of zeros, if that is out of range.
  float size;
  Id id;
};

enum class Piercing { misses, passes_inside, unknown };

/// Looks along a line, so that it becomes the origin of a space of three dimensions.
class Sight {
 public:
  Sight() = default;
  /// The point at t must be in the root.
  Sight(const Path& path, double t) {
    std::size_t axis = 0;
    for (std::size_t k = 1; k < 4; ++k)
      axis = std::abs(path.direction[k]) > std::abs(path.direction[axis]) ? k : axis;
    const Vector4 point = path.at(t);
    for (std::size_t k = 0; k < 4; ++k) {
      axes_[k] = static_cast<std::uint8_t>((axis + 1 + k) % 4);
      start_[k] = static_cast<float>(point[axes_[k]]);
      // A path that does not move is on any line through its point.
      const double speed = path.direction[axis];
      if (k < 3) slopes_[k] = static_cast<float>(speed == 0 ? 0 : path.direction[axes_[k]] / speed);
    }
  }

  Piercing pierce(const FloatTetrahedron& object) const {
    const FloatQuad along = object.rows[axes_[3]] - start_[3];
    const FloatQuad x = object.rows[axes_[0]] - start_[0] - slopes_[0] * along;
    const FloatQuad y = object.rows[axes_[1]] - start_[1] - slopes_[1] * along;
    const FloatQuad z = object.rows[axes_[2]] - start_[2] - slopes_[2] * along;
    // Lane i has the determinant of the vertices i, i + 1 and i + 2. With alternating signs these
    // are the origin's barycentric coordinates, up to a common factor.
    const auto next = [](FloatQuad v) { return FloatQuad{v[1], v[2], v[3], v[0]}; };
    const auto opposite = [](FloatQuad v) { return FloatQuad{v[2], v[3], v[0], v[1]}; };
    const FloatQuad with_next = y * next(z) - next(y) * z;
    const FloatQuad with_opposite = y * opposite(z) - opposite(y) * z;
    const FloatQuad weights =
        (x * next(with_next) - next(x) * with_opposite + opposite(x) * with_next) *
        FloatQuad{1, -1, 1, -1};
    const auto lesser = [](FloatQuad a, FloatQuad b) { return a < b ? a : b; };
    const auto greater = [](FloatQuad a, FloatQuad b) { return a > b ? a : b; };
    const FloatQuad lows = lesser(weights, opposite(weights));
    const FloatQuad highs = greater(weights, opposite(weights));
    const float least = lesser(lows, next(lows))[0];
    const float most = greater(highs, next(highs))[0];
    const float error = weight_error * object.size * object.size * object.size;
    if (std::min(-least, most) > error) return Piercing::misses;
    return least > error || most < -error ? Piercing::passes_inside : Piercing::unknown;
  }

 private:
  // With B the size, and in units of 2^-24 B: a vertex is off by 2 and the start by 1, so their
  // difference, which is under 2 B, by 5. An entry is under 4 B. It has two such errors, and 8 from
  // the slope, the product and the sum: 18. Each of a determinant's 6 terms is then off by
  // 3 * 18 * 16 B^2, and by 5 roundings of 64 B^3. That is 7,104 times 2^-24 B^3.
  static constexpr float weight_error = 8192 * 0x1p-24F;

  /// With the one along which the line is fastest last.
  std::array<std::uint8_t, 4> axes_{};
  FloatPoint start_{};
  std::array<float, 3> slopes_{};
};

}  // namespace exact4::detail::partition
