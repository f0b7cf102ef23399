#pragma once

#include <optional>
#include <span>
#include <vector>

#include <exact4/algebra/algebraic.hpp>
#include <exact4/algebra/polynomial.hpp>
#include <exact4/kernel/numbers/sign.hpp>
#include <exact4/kernel/shape.hpp>

// Signs of a polynomial, in R^4 or any other dimension. All throw ArgumentError if a variable that
// occurs has no coordinate. Those for segments, boxes and simplices throw it also for an axis with
// low > high, no vertices, vertices of unequal dimensions or a shape that is no simplex; and
// LimitError for a degree above 1024, or over 2^20 Bernstein coefficients or 2^31 bits.
namespace exact4 {

Sign sign_at(const Polynomial& polynomial, const Point& point);
Sign sign_at(const Polynomial& polynomial, std::span<const Rational> point);

/// What a polynomial does at from + t (to - from), as t runs from 0 to 1.
struct SignSequence {
  /// In the order met; neighbours differ. Touching the zero set gives +, 0, +.
  std::vector<Sign> signs;
  /// The t of each zero in `signs`, unless the segment lies in the zero set.
  std::vector<Algebraic> zeros;

  /// Then `signs` is a single zero, and `zeros` is empty.
  bool lies_in_zero_set() const noexcept { return signs.size() == 1 && signs[0] == Sign::zero; }
};

/// The ends may coincide.
SignSequence signs_along(const Polynomial& polynomial, const Point& from, const Point& to);
SignSequence signs_along(const Polynomial& polynomial, std::span<const Rational> from,
                         std::span<const Rational> to);

// The sign that the polynomial has at every point of a closed region; or nothing, which proves
// nothing. A sign is given at least if all Bernstein coefficients have it, so zero is given exactly
// when the region lies in the zero set. A depth allows a closer look, at up to 2^depth pieces.
// Throws ArgumentError unless it is from 0 to 24.

std::optional<Sign> sign_over_box(const Polynomial& polynomial,
                                  std::span<const RationalInterval> box, int depth = 0);
std::optional<Sign> sign_over_simplex(const Polynomial& polynomial,
                                      std::span<const std::vector<Rational>> vertices,
                                      int depth = 0);
std::optional<Sign> sign_over_simplex(const Polynomial& polynomial, const Shape& simplex,
                                      int depth = 0);

}  // namespace exact4
