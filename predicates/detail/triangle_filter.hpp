#pragma once

#include <array>
#include <bit>
#include <optional>

#include <exact4/kernel/numbers/vector.hpp>
#include <exact4/predicates/detail/determinant_filter.hpp>

// Whether two triangles of R^3 meet improperly, from the sides of each one's plane on which the
// other's corners lie. If both straddle, each cuts an interval from the planes' common line, and
// those are compared as by Guigue and Devillers. Shared corners are known by their coordinates.
// Any other sign that doubles cannot prove leaves the pair undecided.
namespace exact4::detail {

/// Its coordinates are doubles.
struct SpaceTriangle {
  SpaceTriangle() = default;
  /// Reads x, y and z of three points of four numbers each.
  explicit SpaceTriangle(const double* points)
      : corners{{{{{points[0], points[1], points[2]}}},
                 {{{points[4], points[5], points[6]}}},
                 {{{points[8], points[9], points[10]}}}}},
        normal(cross(corners[1] - corners[0], corners[2] - corners[0])) {}

  std::array<Vector3, 3> corners;
  Vector3 normal;
};

class TriangleFilter {
 public:
  enum class Verdict { undecided, apart, proper, improper };

  /// For triangles whose corners differ by at most `extents`, as computed in doubles. Each value
  /// below is then a determinant of three differences, expanded along one row.
  explicit TriangleFilter(const Vector3& extents) {
    double volume = 1;
    for (const double extent : extents) volume *= extent + 1 / determinant_range;
    error_ = determinant_error<3>(volume, 3);
  }

  [[gnu::always_inline]] Verdict judge(const SpaceTriangle& first,
                                       const SpaceTriangle& second) const {
    const Sides of_second = sides(first, second);
    if (of_second.is_one_sided()) return of_second.harmless();
    const Sides of_first = sides(second, first);
    if (of_first.is_one_sided()) return of_first.harmless();
    if (!of_first.is_known() || !of_second.is_known()) return Verdict::undecided;
    if (of_first.shared == 0) return judge_intervals(first, of_first, second, of_second);
    // Both intervals start at the shared corner. The corners that follow it tell their directions.
    const auto next_is_above = [](const Sides& own) {
      return (own.above & (own.shared << 1 | own.shared >> 2)) != 0;
    };
    return next_is_above(of_first) != next_is_above(of_second) ? Verdict::improper
                                                               : Verdict::proper;
  }

 private:
  /// A bit for each corner.
  struct Sides {
    unsigned above = 0;
    unsigned below = 0;
    unsigned shared = 0;

    bool is_one_sided() const { return (above | shared) == 7 || (below | shared) == 7; }
    bool is_known() const { return (above | below | shared) == 7; }
    Verdict harmless() const { return shared != 0 ? Verdict::proper : Verdict::apart; }
    bool has_one_above() const { return std::has_single_bit(above); }
    int lone_corner() const { return std::countr_zero(has_one_above() ? above : below); }
  };

  [[gnu::always_inline]] Sides sides(const SpaceTriangle& plane, const SpaceTriangle& other) const {
    Sides result;
#pragma GCC unroll 3
    for (int k = 0; k < 3; ++k) {
      const Vector3& point = other.corners[k];
      const double height = dot(point - plane.corners[0], plane.normal);
      result.above |= static_cast<unsigned>(height > error_) << k;
      result.below |= static_cast<unsigned>(height < -error_) << k;
#pragma GCC unroll 3
      for (const Vector3& corner : plane.corners) {
        // A difference could be flushed to zero only outside the default floating-point mode.
        const DoublePair gaps = magnitudes(load_pair(point.data()) - load_pair(corner.data())) +
                                magnitudes(load_pair(&point[1]) - load_pair(&corner[1]));
        result.shared |= static_cast<unsigned>(gaps[0] + gaps[1] == 0) << k;
      }
    }
    return result;
  }

  Verdict judge_intervals(const SpaceTriangle& first, const Sides& of_first,
                          const SpaceTriangle& second, const Sides& of_second) const {
    // The lone corner comes first, and each triangle faces the other's.
    const auto arranged = [](const SpaceTriangle& triangle, const Sides& own, const Sides& other) {
      const int lone = own.lone_corner();
      const int step = other.has_one_above() ? 1 : 2;
      return std::array{triangle.corners[lone], triangle.corners[(lone + step) % 3],
                        triangle.corners[(lone + 2 * step) % 3]};
    };
    const auto [p, q, r] = arranged(first, of_first, of_second);
    const auto [a, b, c] = arranged(second, of_second, of_first);
    const double one_gap = dot(b - p, cross(q - p, a - p));
    const double other_gap = dot(a - p, cross(r - p, c - p));
    if (one_gap > error_ || other_gap > error_) return Verdict::apart;
    return one_gap < -error_ && other_gap < -error_ ? Verdict::improper : Verdict::undecided;
  }

  double error_;
};

}  // namespace exact4::detail
