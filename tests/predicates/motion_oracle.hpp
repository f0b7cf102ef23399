#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include <exact4/algebra/roots.hpp>
#include <exact4/predicates/moving_pair.hpp>

// First contacts by another route than the library's. By Caratheodory's theorem, the origin is in
// the hull of the differences of the primitives' points if it is in that of one, two or three of
// them. That is a closed condition on the signs of some polynomials, so it first holds at time 0 or
// at a root of one of them. This tries every root, with the algebra layer's numbers.
namespace exact4::test {

using Coordinates = std::array<Rational, 24>;

class MotionOracle {
 public:
  MotionOracle(PairKind kind, const Coordinates& at) {
    const std::size_t split = kind == PairKind::vertex_face ? 1 : 2;
    std::vector<Vector> corners;
    for (std::size_t i = 0; i < split; ++i) {
      for (std::size_t j = split; j < 4; ++j) {
        Vector& corner = corners.emplace_back();
        for (std::size_t axis = 0; axis < 3; ++axis) {
          const Rational start = at[3 * i + axis] - at[3 * j + axis];
          corner[axis] = {start, at[12 + 3 * i + axis] - at[12 + 3 * j + axis] - start};
        }
      }
    }
    add_triangle(corners[0], corners[1], corners[2]);
    if (split == 2) add_triangle(corners[3], corners[1], corners[2]);
  }

  std::optional<Algebraic> first_contact() const {
    std::optional<Algebraic> first;
    for (const Clause& clause : clauses_) {
      for (const Algebraic& time : events_of(clause)) {
        if ((!first || time < *first) && holds(clause, time)) first = time;
      }
    }
    return first;
  }

 private:
  using Vector = std::array<Univariate, 3>;

  struct Clause {
    Univariate zero;
    std::vector<Univariate> not_negative = {};
    Univariate positive = {1};
  };

  static Univariate dot(const Vector& p, const Vector& q) {
    return p[0] * q[0] + p[1] * q[1] + p[2] * q[2];
  }

  static Vector cross(const Vector& p, const Vector& q) {
    return {p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]};
  }

  void add_triangle(const Vector& p, const Vector& q, const Vector& r) {
    const std::array areas{cross(p, q), cross(q, r), cross(r, p)};
    const std::array products{dot(p, q), dot(q, r), dot(r, p)};
    Vector normal;
    for (std::size_t i = 0; i < 3; ++i) {
      clauses_.push_back({dot(areas[i], areas[i]), {-products[i]}});  // A side, with its ends.
      normal[i] = areas[0][i] + areas[1][i] + areas[2][i];
    }
    clauses_.push_back({dot(p, areas[1]),
                        {dot(normal, areas[0]), dot(normal, areas[1]), dot(normal, areas[2])},
                        dot(normal, normal)});
  }

  static std::vector<Algebraic> events_of(const Clause& clause) {
    std::vector<Algebraic> times{0};
    std::vector<Univariate> polynomials{clause.zero};
    if (clause.zero.is_zero()) polynomials = clause.not_negative;
    for (const Univariate& polynomial : polynomials) {
      if (polynomial.is_zero()) continue;
      for (const Root& root : real_roots(polynomial, 0, 1).list()) times.push_back(root.value);
    }
    return times;
  }

  static bool holds(const Clause& clause, const Algebraic& time) {
    return sign_at(clause.zero, time) == Sign::zero &&
           sign_at(clause.positive, time) == Sign::positive &&
           std::ranges::none_of(clause.not_negative, [&](const Univariate& polynomial) {
             return sign_at(polynomial, time) == Sign::negative;
           });
  }

  std::vector<Clause> clauses_;
};

}  // namespace exact4::test
