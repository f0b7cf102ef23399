#pragma once

#include <gmpxx.h>

#include <array>

#include <exact4/kernel/numbers/detail/ball_vector.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/kernel/point.hpp>

// Vectors of big integers. The products here write in place, as allocating costs more than they do.
namespace exact4::detail {

template <std::size_t Size>
using IntegerVector = Vector<mpz_class, Size>;

/// Of R^d: a point x as (w x, w) with w > 0, a direction with w = 0, or an affine function as what
/// those are multiplied with.
template <std::size_t Dimension>
using Homogeneous = IntegerVector<Dimension + 1>;

/// Over the least common denominator.
Homogeneous<4> to_homogeneous(const Point& point);
Point to_point(const Homogeneous<4>& point);

inline void set_product(Ball& result, const Ball& a, const Ball& b) {
  result = {};
  add_product(result, a, b);
}
inline void plus_product(Ball& sum, const Ball& a, const Ball& b) { add_product(sum, a, b); }
inline void minus_product(Ball& sum, const Ball& a, const Ball& b) { add_product(sum, -a, b); }

inline void set_product(mpz_class& result, const mpz_class& a, const mpz_class& b) {
  mpz_mul(result.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
}
inline void plus_product(mpz_class& sum, const mpz_class& a, const mpz_class& b) {
  mpz_addmul(sum.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
}
inline void minus_product(mpz_class& sum, const mpz_class& a, const mpz_class& b) {
  mpz_submul(sum.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
}

template <std::size_t Size>
void dot(const IntegerVector<Size>& a, const IntegerVector<Size>& b, mpz_class& result) {
  set_product(result, a[0], b[0]);
  for (std::size_t i = 1; i < Size; ++i) plus_product(result, a[i], b[i]);
}

/// Takes the place of the general dot, which would make a temporary of each term.
template <std::size_t Size>
mpz_class dot(const IntegerVector<Size>& a, const IntegerVector<Size>& b) {
  mpz_class result;
  dot(a, b, result);
  return result;
}

/// The vector whose product with any x is det[a, b, c, x]. `minors` is working memory.
template <class Operand, class Number>
inline void cross(const Operand& a, const Operand& b, const Operand& c, Vector<Number, 4>& result,
                  std::array<Number, 6>& minors) {
  const auto minor = [&](std::size_t at, std::size_t i, std::size_t j) -> const Number& {
    set_product(minors[at], a[i], b[j]);
    minus_product(minors[at], a[j], b[i]);
    return minors[at];
  };
  const Number &xy = minor(0, 0, 1), &xz = minor(1, 0, 2), &xw = minor(2, 0, 3);
  const Number &yz = minor(3, 1, 2), &yw = minor(4, 1, 3), &zw = minor(5, 2, 3);
  set_product(result[0], c[2], yw);
  minus_product(result[0], c[1], zw);
  minus_product(result[0], c[3], yz);
  set_product(result[1], c[0], zw);
  minus_product(result[1], c[2], xw);
  plus_product(result[1], c[3], xz);
  set_product(result[2], c[1], xw);
  minus_product(result[2], c[0], yw);
  minus_product(result[2], c[3], xy);
  set_product(result[3], c[0], yz);
  minus_product(result[3], c[1], xz);
  plus_product(result[3], c[2], xy);
}

inline BallVector cross(const BallVector& a, const BallVector& b, const BallVector& c) {
  BallVector result;
  std::array<Ball, 6> minors;
  cross(a, b, c, result, minors);
  return result;
}

/// Divides by the greatest common divisor.
template <std::size_t Size>
void reduce(IntegerVector<Size>& vector) {
  mpz_class divisor;
  for (const mpz_class& entry : vector) {
    divisor = gcd(divisor, entry);
    if (divisor == 1) return;
  }
  if (divisor == 0) return;
  for (mpz_class& entry : vector) {
    mpz_divexact(entry.get_mpz_t(), entry.get_mpz_t(), divisor.get_mpz_t());
  }
}

}  // namespace exact4::detail
