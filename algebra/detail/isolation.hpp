#pragma once

#include <vector>

#include <exact4/algebra/detail/integer_polynomial.hpp>

namespace exact4::detail {

/// From low / 2^scale to high / 2^scale. It *isolates* a root of p if it is that single point, or
/// if it holds no other root, the root is simple, and p has opposite non-zero signs at the ends.
struct DyadicInterval {
  mpz_class low;
  mpz_class high;
  long scale = 0;

  bool is_point() const { return low == high; }
  mpq_class lower() const;
  mpq_class upper() const;
  /// Whether the width is at most 2^-bits.
  bool is_within(long bits) const;
};

/// An isolating interval for each real root, ascending. Neighbours may share an end.
/// The polynomial must be square-free and not zero.
std::vector<DyadicInterval> isolate_roots(const IntegerPolynomial& square_free);

/// Shrinks an isolating interval until it is at most 2^-bits wide. It may become a point.
void refine_root(const IntegerPolynomial& p, DyadicInterval& interval, long bits);

}  // namespace exact4::detail
