#pragma once

#include <optional>
#include <vector>

#include <exact4/algebra/detail/integer_polynomial.hpp>

// The real roots of a square-free polynomial in integers, each in an interval of its own. The
// methods are in roots/. descartes.cpp bisects a bound on the roots until Descartes' rule of signs
// counts 0 or 1 in each part. It counts on Bernstein coefficients in balls (bernstein_balls.hpp),
// and goes back to the integers where rounding hides a sign. refine.cpp narrows one interval, first
// in doubles and then by secants, on values in fixed point (fixed_point.hpp) whose error is
// bounded.
namespace exact4::detail {

/// A RationalInterval in GMP's numbers.
struct MpqInterval {
  mpq_class low;
  mpq_class high;
};

/// From low / 2^scale to high / 2^scale. It *isolates* a root of p if it is that single point, or
/// if it holds no other root, the root is simple, and p has opposite non-zero signs at the ends.
struct DyadicInterval {
  mpz_class low;
  mpz_class high;
  long scale = 0;  // Never negative.

  bool is_point() const { return low == high; }
  mpq_class lower() const;
  mpq_class upper() const;
  /// Whether the width is at most 2^-bits.
  bool is_within(long bits) const;
  /// Keeps the value and raises the scale, if it is lower.
  void raise_scale(long wanted);
  void negate();
};

DyadicInterval to_interval(double low, double high);

/// The sign of a / 2^a_scale - b / 2^b_scale.
int compare_dyadic(const mpz_class& a, long a_scale, const mpz_class& b, long b_scale);

/// Throws unless a caller may ask for this many bits.
void require_precision(long bits);

/// An isolating interval for each real root, ascending. Neighbours may share an end.
/// The polynomial must be square-free and not zero. Roots outside the range may be left out.
std::vector<DyadicInterval> isolate_roots(const IntegerPolynomial& square_free,
                                          const std::optional<MpqInterval>& range = std::nullopt);

/// Shrinks an isolating interval until it is at most 2^-bits wide. It may become a point.
void refine_root(const IntegerPolynomial& p, DyadicInterval& interval, long bits);

/// Refines, and returns the nearest multiples of 2^-bits on both sides of the root, at that scale.
DyadicInterval grid_cell(const IntegerPolynomial& p, DyadicInterval& interval, long bits);

}  // namespace exact4::detail
