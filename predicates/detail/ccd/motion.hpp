#pragma once

#include <array>
#include <cstddef>

#include <exact4/predicates/moving_pair.hpp>

// When two primitives first touch, if each of their four points moves on a straight line.
// Both kinds of pair ask when A + u B + v C is zero, where A, B and C are differences of the points
// and so linear in time, and (u, v) ranges over a triangle or a square:
//
//                A         B         C
//   vertex-face  f0 - v    f1 - f0   f2 - f0   u, v >= 0, u + v <= 1
//   edge-edge    a0 - b0   a1 - a0   b0 - b1   0 <= u, v <= 1
//
// The *volume* A . (B x C) is a cubic that vanishes at every contact. Where it does, C x A = u N
// and A x B = v N for N = B x C. So the *sides* tell on which side of each edge of the polygon the
// origin lies: C x A, A x B, and either N - C x A - A x B, or N - C x A and N - A x B. One
// component of them tells the same of the polygon's shadow along that axis, whatever the volume.
//
// motion_filter.hpp takes these signs in doubles, on spans of time, and time_rounding.hpp fixes the
// last bit of a root. What they leave goes to exact_motion.hpp, on the exact cubics of cubic.hpp.
namespace exact4::detail {

/// The numbers of one moving point: x at times 0 and 1, then y, then z.
inline constexpr std::size_t path_size = 6;

/// Four borrowed paths. `exact` is all null if the doubles are exact, and else nowhere null.
struct MotionView {
  PairKind kind;
  std::array<const double*, 4> nearest;
  std::array<const Rational*, 4> exact = {};

  bool is_double() const { return exact[0] == nullptr; }

  static MotionView of(const MovingPair& pair) {
    return of(pair.kind_, pair.nearest_.data(), pair.exact_ ? pair.exact_->data() : nullptr,
              {0, 1, 2, 3});
  }

  /// Four paths from an array of them. `exact` may be null.
  static MotionView of(PairKind kind, const double* nearest, const Rational* exact,
                       const std::array<std::size_t, 4>& points) {
    MotionView view{kind, {}};
    for (std::size_t i = 0; i < 4; ++i) {
      view.nearest[i] = nearest + path_size * points[i];
      if (exact != nullptr) view.exact[i] = exact + path_size * points[i];
    }
    return view;
  }
};

/// A, B and C are each the first of these points less the second.
constexpr std::array<std::array<std::size_t, 2>, 3> differences_of(PairKind kind) {
  if (kind == PairKind::vertex_face) return {{{1, 0}, {2, 1}, {3, 1}}};
  return {{{0, 2}, {1, 0}, {2, 3}}};
}

/// Only a pair with a reach has a coarse time; see distance/approach.hpp.
enum class Wanted { verdict, coarse_time, time };

/// The last stage that a decision needed.
enum class MotionStage : unsigned char {
  boxes,      ///< A coordinate axis separates the primitives throughout.
  bernstein,  ///< Signs in doubles, on the whole of time or on parts of it.
  rounding,   ///< Pairs of doubles, for the last bits of the time.
  integers,   ///< Exact polynomials.
};

struct Decision {
  bool collides;
  MotionStage stage;
  /// Rounded down. Not for Wanted::verdict.
  double time = 0;
};

/// A first contact after `limit`, which is in [0, 1], may or may not be reported.
/// The caller holds a DefaultFloatMode.
Decision decide(const MotionView& motion, Wanted wanted, double limit = 1);

}  // namespace exact4::detail
