#pragma once

// to_rational and from_rational (kernel/conversion.hpp) for GMP: mpz_t, mpq_t and mpf_t, their C++
// classes, and expressions of those. An mpq need not be canonical. Link GMP yourself.

#include <gmpxx.h>

#include <cstdint>
#include <cstdlib>
#include <type_traits>
#include <vector>

#include <exact4/kernel/conversion.hpp>

namespace exact4 {
namespace detail {

/// Of the magnitude.
inline std::vector<std::uint64_t> export_words(mpz_srcptr integer) {
  std::vector<std::uint64_t> words((mpz_sizeinbase(integer, 2) + 63) / 64);
  mpz_export(words.data(), nullptr, -1, sizeof(std::uint64_t), 0, 0, integer);
  return words;
}

inline mpz_class import_words(const std::vector<std::uint64_t>& words, bool is_negative) {
  mpz_class integer;
  mpz_import(integer.get_mpz_t(), words.size(), -1, sizeof(std::uint64_t), 0, 0, words.data());
  if (is_negative) integer = -integer;
  return integer;
}

/// integer * 2^exponent.
inline Rational read_scaled(mpz_srcptr integer, std::int64_t exponent) {
  return exact4::to_rational(
      RationalWords{mpz_sgn(integer) < 0, export_words(integer), {1}, exponent});
}

}  // namespace detail

template <>
struct RationalConverter<__mpz_struct> {
  static Rational read(mpz_srcptr number) { return detail::read_scaled(number, 0); }
  static void write(const Rational& value, mpz_ptr target) {
    const auto words = from_rational<RationalWords>(value);
    detail::require_held(words.is_integer());
    mpz_mul_2exp(target, detail::import_words(words.numerator, words.is_negative).get_mpz_t(),
                 words.exponent);
  }
};

template <>
struct RationalConverter<__mpq_struct> {
  static Rational read(mpq_srcptr number) {
    const mpz_srcptr top = mpq_numref(number), bottom = mpq_denref(number);
    return to_rational(RationalWords{(mpz_sgn(top) < 0) != (mpz_sgn(bottom) < 0),
                                     detail::export_words(top), detail::export_words(bottom)});
  }
  static void write(const Rational& value, mpq_ptr target) {
    const auto words = from_rational<RationalWords>(value);
    mpz_class top = detail::import_words(words.numerator, words.is_negative);
    mpz_class bottom = detail::import_words(words.denominator, false);
    (words.exponent < 0 ? bottom : top) <<= std::abs(words.exponent);
    mpz_swap(mpq_numref(target), top.get_mpz_t());
    mpz_swap(mpq_denref(target), bottom.get_mpz_t());
  }
};

template <>
struct RationalConverter<__mpf_struct> {
  static Rational read(mpf_srcptr number) {
    // No function gives the limbs. GMP's manual describes these fields, under Float Internals.
    mpz_t integer;
    mpz_roinit_n(integer, number->_mp_d, number->_mp_size);
    return detail::read_scaled(
        integer, GMP_NUMB_BITS * (std::int64_t{number->_mp_exp} - std::abs(number->_mp_size)));
  }
  static void write(const Rational& value, mpf_ptr target) {
    const auto words = from_rational<RationalWords>(value);
    mpf_class result(detail::import_words(words.numerator, words.is_negative),
                     mpf_get_prec(target));
    (words.exponent < 0 ? mpf_div_2exp : mpf_mul_2exp)(result.get_mpf_t(), result.get_mpf_t(),
                                                       std::abs(words.exponent));
    detail::require_held(read(result.get_mpf_t()) == value);
    mpf_set(target, result.get_mpf_t());
  }
};

/// mpz_class, mpq_class and mpf_class are the cases in which both parameters are the C type.
template <class CType, class Expression>
struct RationalConverter<__gmp_expr<CType, Expression>> {
  using Class = __gmp_expr<CType, CType>;
  static Rational read(const Class& number) { return to_rational(c_number(number)); }
  static void write(const Rational& value, Class& target) {
    from_rational(value, c_number(target));
  }

 private:
  static auto c_number(auto& number) {
    if constexpr (std::is_same_v<CType, mpz_t>) {
      return number.get_mpz_t();
    } else if constexpr (std::is_same_v<CType, mpq_t>) {
      return number.get_mpq_t();
    } else {
      return number.get_mpf_t();
    }
  }
};

}  // namespace exact4
