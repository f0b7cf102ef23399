#pragma once

// GMP comes first: FLINT 3 declares its conversions only if it has seen it.
#include <gmpxx.h>

#include <flint/flint.h>
#include <flint/fmpz.h>
#include <flint/fmpz_poly.h>

#include <exact4/algebra/detail/flint/memory.hpp>
#include <exact4/algebra/detail/integer_polynomial.hpp>

// Owners of FLINT's objects, for the sources in this folder alone.
namespace exact4::detail::flint {

/// Initialises a FLINT object, clears it, and converts to the pointer that FLINT's functions take.
template <class Struct, void (*Init)(Struct*), void (*Clear)(Struct*)>
class Owner {
 public:
  Owner() {
    prepare_thread();
    Init(&value_);
  }
  Owner(const Owner&) = delete;
  Owner& operator=(const Owner&) = delete;
  ~Owner() {
    clear_safely([&] { Clear(&value_); });
  }

  operator Struct*() { return &value_; }
  operator const Struct*() const { return &value_; }
  Struct* operator->() { return &value_; }
  const Struct* operator->() const { return &value_; }

 private:
  Struct value_;
};

// FLINT's own functions may be static, which a template argument in a header must not be.
void init(fmpz* value);
void clear(fmpz* value);
void init(fmpz_poly_struct* value);
void clear(fmpz_poly_struct* value);

struct Integer : Owner<fmpz, init, clear> {
  Integer() = default;
  explicit Integer(const mpz_class& value) { fmpz_set_mpz(*this, value.get_mpz_t()); }
};

struct Poly : Owner<fmpz_poly_struct, init, clear> {
  Poly() = default;
  explicit Poly(const IntegerPolynomial& p);
};

mpz_class to_mpz(const fmpz* value);
IntegerPolynomial to_polynomial(const fmpz_poly_struct* p);

}  // namespace exact4::detail::flint
