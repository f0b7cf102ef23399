#pragma once

#include <array>
#include <cmath>

#include <exact4/device/detail/kernels/outbox.hpp>

// Determinants of the *edges* from the first of some points to the others: in doubles with a bound,
// and exactly where the edges are small integers.
namespace exact4::detail::gpu {

/// Shapes, one after another.
struct ShapeArray {
  EXACT4_ON_GPU const double* operator[](std::size_t id) const {
    return numbers + id * points * axes;
  }
  EXACT4_ON_GPU bool is_exact(std::size_t id) const {
    return is_rounded == nullptr || is_rounded[id] == 0;
  }

  const double* numbers;
  /// Whether these are only the nearest doubles. It may be null.
  const unsigned char* is_rounded;
  int points;
  int axes;
};

/// The points of one shape of R^4, and then those of another.
struct PointList {
  EXACT4_ON_GPU const double* operator[](int k) const {
    return k < first_size ? first + 4 * k : second + 4 * (k - first_size);
  }

  /// The largest magnitude of an edge on the axis; NaN or infinite if some number is.
  EXACT4_ON_GPU double extent(int axis) const {
    double most = 0;
    for (int k = 0; k < size; ++k) {
      const double length = std::fabs((*this)[k][axis] - first[axis]);
      most = length > most || std::isnan(length) ? length : most;
    }
    return most;
  }

  const double* first;
  const double* second;
  int first_size;
  int size;
  bool is_exact;
};

/// Each of its 24 terms has 10 roundings.
template <class Vector>
EXACT4_ON_GPU auto determinant_of(const Vector& a, const Vector& b, const Vector& c,
                                  const Vector& d) {
  const auto term = [&](int i, int j, int k, int l) {
    return (a[i] * b[j] - a[j] * b[i]) * (c[k] * d[l] - c[l] * d[k]);
  };
  return term(0, 1, 2, 3) + term(0, 2, 3, 1) + term(0, 3, 1, 2) + term(1, 2, 0, 3) +
         term(1, 3, 2, 0) + term(2, 3, 0, 1);
}

/// `Size` vectors: the edges, and then a unit vector for each axis in the mask `filled`.
template <int Size>
struct RoundedEdges {
  EXACT4_ON_GPU RoundedEdges(const PointList& points, const std::array<double, 4>& extents,
                             unsigned filled) {
    double volume = 24;
    double blur = 0;
    EXACT4_UNROLL
    for (int axis = 0; axis < 4; ++axis) {
      if ((filled >> axis & 1) != 0) continue;
      // Each end of an edge is within a rounding of its rational, or has underflowed.
      const double slack =
          points.is_exact ? 0
                          : 4 * unit * (std::fabs(points.first[axis]) + extents[axis]) + 0x1p-1000;
      const double size = extents[axis] + slack;
      // In this range nothing overflows, and an underflow is far below one rounding of the volume.
      const double kept = size < 0x1p-200 ? 0x1p-200 : size <= 0x1p200 ? size : endless;
      volume *= kept;
      blur += slack / kept;
    }
    // A term has 4 roundings more from its edges: 14 in all. The other 6 pay for this bound's own,
    // and for a quotient of two determinants.
    error = volume * (20 * unit + blur);

    EXACT4_UNROLL
    for (int k = 0; k < Size; ++k) {
      const bool is_edge = k + 1 < points.size;
      const unsigned rest = is_edge ? filled : filled & (filled - 1);
      EXACT4_UNROLL
      for (int axis = 0; axis < 4; ++axis) {
        vectors[k][axis] =
            is_edge ? points[k + 1][axis] - points.first[axis] : (filled ^ rest) >> axis & 1;
      }
      filled = rest;
    }
  }

  std::array<std::array<double, 4>, Size> vectors;
  /// Of the determinant of any four. It may be infinite or NaN.
  double error;
};

using Integer = std::int64_t;
/// Small integers are below 2 to this power.
inline constexpr int small_bits = 13;

/// Scales each axis by a power of two, and calls put(point, axis, integer) for each edge. False if
/// that does not make them all small integers.
template <class Put>
EXACT4_ON_GPU bool to_small_integers(const PointList& points, const Put& put) {
  for (int axis = 0; axis < 4; ++axis) {
    const double extent = points.extent(axis);
    if (!points.is_exact || !(extent == 0 || (extent >= 0x1p-500 && extent <= 0x1p500)))
      return false;
    int exponent = 0;
    std::frexp(extent, &exponent);
    const double scale = std::ldexp(1.0, small_bits - exponent);
    const double step = std::ldexp(1.0, exponent - small_bits);
    for (int k = 0; k < points.size; ++k) {
      const double place = points[k][axis];
      // Both ends are then on the grid, so their small difference is exact.
      if (extent != 0 && std::floor(place * scale) * step != place) return false;
      put(k, axis, static_cast<Integer>((place - points.first[axis]) * scale));
    }
  }
  return true;
}

}  // namespace exact4::detail::gpu
