#include <exact4/algebra/detail/flint/types.hpp>

namespace exact4::detail::flint {

void init(fmpz* value) { fmpz_init(value); }
void clear(fmpz* value) { fmpz_clear(value); }
void init(fmpz_poly_struct* value) { fmpz_poly_init(value); }
void clear(fmpz_poly_struct* value) { fmpz_poly_clear(value); }

Poly::Poly(const IntegerPolynomial& p) {
  const auto length = static_cast<slong>(p.size());
  fmpz_poly_fit_length(*this, length);
  for (slong i = 0; i < length; ++i) fmpz_set_mpz((*this)->coeffs + i, p[i].get_mpz_t());
  _fmpz_poly_set_length(*this, length);
  _fmpz_poly_normalise(*this);
}

mpz_class to_mpz(const fmpz* value) {
  mpz_class result;
  fmpz_get_mpz(result.get_mpz_t(), value);
  return result;
}

IntegerPolynomial to_polynomial(const fmpz_poly_struct* p) {
  IntegerPolynomial result(p->length);
  for (slong i = 0; i < p->length; ++i) fmpz_get_mpz(result[i].get_mpz_t(), p->coeffs + i);
  return result;
}

}  // namespace exact4::detail::flint
