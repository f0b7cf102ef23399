#include <exact4/algebra/detail/flint/univariate.hpp>

#include <algorithm>
#include <string>

#include <exact4/algebra/detail/flint/types.hpp>
#include <exact4/kernel/error.hpp>

#include <flint/fmpz_poly_factor.h>

namespace exact4::detail::flint {
namespace {

// Recombining modular factors needs memory that grows with the square of their number.
constexpr int max_factored_degree = 4096;

void init_factors(fmpz_poly_factor_struct* value) { fmpz_poly_factor_init(value); }
void clear_factors(fmpz_poly_factor_struct* value) { fmpz_poly_factor_clear(value); }
using Factors = Owner<fmpz_poly_factor_struct, init_factors, clear_factors>;

/// The bit length of the sum of the coefficients' magnitudes, which bounds those of products.
long norm_bits(const IntegerPolynomial& p) {
  mpz_class norm = 0;
  for (const mpz_class& c : p) norm += abs(c);
  return bit_length(norm);
}

std::vector<Factor> to_list(const Factors& factors) {
  std::vector<Factor> list;
  for (slong i = 0; i < factors->num; ++i) {
    list.push_back({to_polynomial(factors->p + i), static_cast<int>(factors->exp[i])});
    make_primitive(list.back().base);
  }
  return list;
}

/// Multiplies the coefficient of x^k by factor^k.
void stretch(IntegerPolynomial& p, const mpz_class& factor) {
  mpz_class power = 1;
  for (mpz_class& c : p) {
    c *= power;
    power *= factor;
  }
}

/// Of the roots times the leading coefficient. Those sums are integers, and so need no gcds.
IntegerPolynomial power_sums(IntegerPolynomial p, slong length) {
  const mpz_class lead = p.back();
  p.pop_back();
  std::ranges::reverse(p);
  stretch(p, lead);
  std::ranges::reverse(p);
  p.emplace_back(1);
  Poly sums;
  fmpz_poly_power_sums(sums, Poly(p), length);
  IntegerPolynomial list = to_polynomial(sums);
  list.resize(length);
  return list;
}

/// Power sums of the roots add or multiply simply, and determine the polynomial. `combine` makes
/// the first list that of the result's roots times both leading coefficients.
template <class Combine>
IntegerPolynomial from_power_sums(const IntegerPolynomial& a, const IntegerPolynomial& b,
                                  Combine combine) {
  const slong length = static_cast<slong>(degree(a)) * degree(b) + 1;
  require_size(length - 1, length * (norm_bits(a) + norm_bits(b) + 16));
  IntegerPolynomial sums = power_sums(a, length);
  combine(sums, power_sums(b, length));
  while (sums.back() == 0) sums.pop_back();
  Poly monic;
  fmpz_poly_power_sums_to_poly(monic, Poly(sums));
  IntegerPolynomial result = to_polynomial(monic);
  stretch(result, a.back() * b.back());
  make_primitive(result);
  return result;
}

}  // namespace

IntegerPolynomial multiply(const IntegerPolynomial& a, const IntegerPolynomial& b) {
  if (a.empty() || b.empty()) return {};
  require_size(degree(a) + degree(b), norm_bits(a) + norm_bits(b));
  Poly product;
  fmpz_poly_mul(product, Poly(a), Poly(b));
  return to_polynomial(product);
}

IntegerPolynomial power(const IntegerPolynomial& base, unsigned exponent) {
  if (exponent == 0) return {1};
  if (base.empty()) return {};
  const long times = exponent;
  const long bits = norm_bits(base);
  require_size(degree(base) * times, bits > 1 ? bits * times : 1);
  // FLINT would expand the binomial 0 + x in full, so powers of x are set aside.
  const auto first = std::ranges::find_if(base, [](const mpz_class& c) { return c != 0; });
  Poly result;
  fmpz_poly_pow(result, Poly(IntegerPolynomial(first, base.end())), exponent);
  fmpz_poly_shift_left(result, result, (first - base.begin()) * times);
  return to_polynomial(result);
}

IntegerPolynomial descartes_transform(const IntegerPolynomial& p, const mpz_class& offset) {
  require_size(degree(p), height_bits(p) + degree(p) * (bit_length(offset) + 2));
  Poly result(p);
  fmpz_poly_taylor_shift(result, result, Integer(offset));
  fmpz_poly_reverse(result, result, result->length);
  fmpz_poly_taylor_shift(result, result, Integer(1));
  return to_polynomial(result);
}

Division divide(const IntegerPolynomial& a, const IntegerPolynomial& b) {
  if (b.empty()) throw ArgumentError("division by the zero polynomial");
  if (a.size() < b.size()) return {{}, a, 1};
  const long steps = degree(a) - degree(b) + 1;
  require_size(degree(a), height_bits(a) + steps * norm_bits(b));
  Poly quotient;
  Poly remainder;
  ulong exponent = 0;
  fmpz_poly_pseudo_divrem(quotient, remainder, &exponent, Poly(a), Poly(b));
  mpz_class multiplier;
  mpz_pow_ui(multiplier.get_mpz_t(), b.back().get_mpz_t(), exponent);
  if (multiplier < 0) {
    fmpz_poly_neg(quotient, quotient);
    fmpz_poly_neg(remainder, remainder);
  }
  return {to_polynomial(quotient), to_polynomial(remainder), abs(multiplier)};
}

IntegerPolynomial gcd(const IntegerPolynomial& a, const IntegerPolynomial& b) {
  Poly common;
  fmpz_poly_gcd(common, Poly(a), Poly(b));
  fmpz_poly_primitive_part(common, common);
  return to_polynomial(common);
}

mpz_class resultant(const IntegerPolynomial& a, const IntegerPolynomial& b) {
  if (a.empty() || b.empty()) return 0;
  require_size(0, degree(a) * norm_bits(b) + degree(b) * norm_bits(a));
  Integer result;
  fmpz_poly_resultant(result, Poly(a), Poly(b));
  return to_mpz(result);
}

std::vector<Factor> square_free_factors(const IntegerPolynomial& p) {
  if (degree(p) < 1) return {};
  Factors factors;
  fmpz_poly_factor_squarefree(factors, Poly(p));
  std::vector<Factor> list = to_list(factors);
  std::ranges::sort(list, {}, &Factor::multiplicity);
  return list;
}

std::vector<Factor> irreducible_factors(const IntegerPolynomial& p) {
  if (degree(p) < 1) return {};
  if (degree(p) > max_factored_degree) {
    throw LimitError("factoring a polynomial of degree " + std::to_string(degree(p)) +
                     " exceeds the limit of " + std::to_string(max_factored_degree));
  }
  Factors factors;
  fmpz_poly_factor(factors, Poly(p));
  std::vector<Factor> list = to_list(factors);
  std::ranges::sort(list, [](const Factor& a, const Factor& b) {
    if (a.base.size() != b.base.size()) return a.base.size() < b.base.size();
    return std::lexicographical_compare(a.base.rbegin(), a.base.rend(), b.base.rbegin(),
                                        b.base.rend());
  });
  return list;
}

bool is_plainly_irreducible(const IntegerPolynomial& p) {
  if (degree(p) == 1) return true;
  if (degree(p) != 2) return false;
  const mpz_class discriminant = p[1] * p[1] - 4 * p[0] * p[2];
  return mpz_perfect_square_p(discriminant.get_mpz_t()) == 0;
}

IntegerPolynomial composed_sum(const IntegerPolynomial& a, const IntegerPolynomial& b) {
  return from_power_sums(a, b, [&](IntegerPolynomial& left, IntegerPolynomial right) {
    stretch(left, b.back());
    stretch(right, a.back());
    for (std::size_t k = left.size(); k-- > 0;) {  // By the binomial theorem.
      mpz_class sum = 0;
      mpz_class binomial = 1;
      for (std::size_t i = 0; i <= k; ++i) {
        sum += binomial * left[i] * right[k - i];
        binomial = binomial * (k - i) / (i + 1);
      }
      left[k] = std::move(sum);
    }
  });
}

IntegerPolynomial composed_product(const IntegerPolynomial& a, const IntegerPolynomial& b) {
  return from_power_sums(a, b, [](IntegerPolynomial& left, const IntegerPolynomial& right) {
    for (std::size_t k = 0; k < left.size(); ++k) left[k] *= right[k];
  });
}

}  // namespace exact4::detail::flint
