#include <exact4/algebra/detail/integer_polynomial.hpp>

#include <algorithm>
#include <string>

#include <exact4/kernel/error.hpp>

namespace exact4::detail {

long height_bits(const IntegerPolynomial& p) {
  long height = 0;
  for (const mpz_class& c : p) height = std::max(height, bit_length(c));
  return height;
}

void require_size(long degree, long height) {
  if (degree > max_degree) {
    throw LimitError("a polynomial of degree " + std::to_string(degree) + " exceeds the limit of " +
                     std::to_string(max_degree));
  }
  if (height > max_polynomial_bits / std::max(degree + 1, 1L)) {
    throw LimitError("the coefficients of a polynomial would exceed the limit of 2^31 bits");
  }
}

void trim(IntegerPolynomial& p) {
  while (!p.empty() && p.back() == 0) p.pop_back();
}

void make_primitive(IntegerPolynomial& p) {
  if (p.empty()) return;
  mpz_class content = abs(p.back());
  for (const mpz_class& c : p) {
    if (content == 1) break;
    content = gcd(content, c);
  }
  if (p.back() < 0) content = -content;
  if (content == 1) return;
  for (mpz_class& c : p) mpz_divexact(c.get_mpz_t(), c.get_mpz_t(), content.get_mpz_t());
}

IntegerPolynomial derivative(const IntegerPolynomial& p) {
  IntegerPolynomial result;
  result.reserve(p.size());
  for (std::size_t i = 1; i < p.size(); ++i) result.emplace_back(p[i] * i);
  return result;
}

void reflect(IntegerPolynomial& p) {
  for (std::size_t i = 1; i < p.size(); i += 2) p[i] = -p[i];
}

// Kioustelidis: twice the greatest |p[n-k] / p[n]|^(1/k) over the terms of the opposite sign.
std::optional<long> root_bound_exponent(const IntegerPolynomial& p, int side) {
  std::optional<long> bound;
  const int n = degree(p);
  for (int k = 1; k <= n; ++k) {
    if (sgn(p[n - k]) * (k % 2 == 1 ? side : 1) != -sgn(p[n])) continue;
    const long ratio_bits = bit_length(p[n - k]) - bit_length(p[n]) + 1;
    const long exponent = 1 + (ratio_bits > 0 ? ratio_bits + k - 1 : ratio_bits) / k;
    bound = std::max(bound.value_or(exponent), exponent);
  }
  return bound;
}

mpz_class scaled_value(const IntegerPolynomial& p, const mpq_class& x) {
  if (p.empty()) return 0;
  require_size(0, degree(p) * std::max(bit_length(x.get_num()), bit_length(x.get_den())));
  mpz_class value = p.back();
  mpz_class power = 1;
  for (int i = degree(p) - 1; i >= 0; --i) {
    power *= x.get_den();
    value *= x.get_num();
    mpz_addmul(value.get_mpz_t(), p[i].get_mpz_t(), power.get_mpz_t());
  }
  return value;
}

}  // namespace exact4::detail
