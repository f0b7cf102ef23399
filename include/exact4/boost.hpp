#pragma once

// to_rational and from_rational (kernel/conversion.hpp) for Boost.Multiprecision: its integers and
// rationals of any width, cpp_bin_float, cpp_dec_float, the GMP and MPFR backends, and expressions
// of those. Include the backend's header yourself, and link GMP or MPFR if it uses them.

#include <boost/multiprecision/cpp_int.hpp>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <ios>
#include <iterator>
#include <limits>
#include <string>
#include <type_traits>
#include <vector>

#include <exact4/mpfr.hpp>

namespace exact4 {
namespace detail::multiprecision {

using boost::multiprecision::cpp_int;

/// Of the magnitude.
inline std::vector<std::uint64_t> to_words(const cpp_int& integer) {
  std::vector<std::uint64_t> words;
  export_bits(integer, std::back_inserter(words), 64, false);
  return words;
}

/// The words' integer times 2^shift, if the shift is positive.
template <class Integer>
Integer to_integer(const std::vector<std::uint64_t>& words, std::int64_t shift, bool is_negative) {
  cpp_int whole;
  if (!words.empty()) import_bits(whole, words.data(), words.data() + words.size(), 64, false);
  if (shift > 0) whole <<= shift;
  if (is_negative) whole = -whole;
  using Limits = std::numeric_limits<Integer>;
  if constexpr (Limits::is_bounded) {
    require_held(whole >= cpp_int(Limits::min()) && whole <= cpp_int(Limits::max()));
  }
  return Integer(whole);
}

inline Rational power_of_ten(std::int64_t exponent) {
  if (std::abs(exponent) > 1 << 30)
    throw LimitError("a decimal exponent exceeds the limit of 2^30");
  if (exponent < 0) return 1 / power_of_ten(-exponent);
  if (exponent == 0) return 1;
  const Rational root = power_of_ten(exponent / 2);
  return root * root * (exponent % 2 == 0 ? 1 : 10);
}

/// cpp_dec_float shows its digits only as text. max_digits10 includes its guard digits.
template <class Number>
Rational read_decimal(const Number& number) {
  std::string text = number.str(std::numeric_limits<Number>::max_digits10, std::ios::scientific);
  const std::size_t point = text.find('.'), mark = text.find('e');
  const std::int64_t exponent =
      std::stoll(text.substr(mark + 1)) - static_cast<std::int64_t>(mark - point - 1);
  return Rational(text.erase(mark).erase(point, 1)) * power_of_ten(exponent);
}

template <class Number>
Number to_decimal(const Rational& value) {
  // If any power of ten clears the denominator, this one does.
  const auto words = from_rational<RationalWords>(value);
  const auto places =
      std::max(-words.exponent, 28 * static_cast<std::int64_t>(words.denominator.size()));
  const Rational digits = value * power_of_ten(places);
  require_held(digits.denominator() == 1);
  Number number(digits.to_string() + "e-" + std::to_string(places));
  require_held((boost::multiprecision::isfinite)(number) && read_decimal(number) == value);
  return number;
}

/// A cpp_bin_float is bits() * 2^(exponent() + 1 - bit_count), with the top bit set.
template <class Number>
Number to_binary(const RationalWords& words) {
  using Backend = typename Number::backend_type;
  Number number = 0;
  if (words.numerator.empty()) return number;
  const auto odd = to_integer<cpp_int>(words.numerator, 0, false);
  const std::int64_t top = msb(odd), exponent = words.exponent + top;
  const std::int64_t unused = std::int64_t{Backend::bit_count} - 1 - top;
  require_held(words.is_dyadic() && unused >= 0 && exponent >= Backend::min_exponent &&
               exponent <= Backend::max_exponent);
  using Bits = boost::multiprecision::number<typename Backend::rep_type>;
  number.backend().bits() = Bits(cpp_int(odd << unused)).backend();
  number.backend().exponent() = static_cast<typename Backend::exponent_type>(exponent);
  number.backend().sign() = words.is_negative;
  return number;
}

}  // namespace detail::multiprecision

template <class Backend, boost::multiprecision::expression_template_option Option>
struct RationalConverter<boost::multiprecision::number<Backend, Option>> {
  using Number = boost::multiprecision::number<Backend, Option>;

  static Rational read(const Number& number) {
    using namespace detail::multiprecision;
    if constexpr (wraps_c_type) {
      return to_rational(number.backend().data());
    } else if constexpr (kind == boost::multiprecision::number_kind_integer) {
      return to_rational(RationalWords{number < 0, to_words(cpp_int(number))});
    } else if constexpr (kind == boost::multiprecision::number_kind_rational) {
      return to_rational(RationalWords{number < 0, to_words(cpp_int(numerator(number))),
                                       to_words(cpp_int(denominator(number)))});
    } else if (!(boost::multiprecision::isfinite)(number)) {
      throw ArgumentError("a number must be finite, not NaN or infinity");
    } else if constexpr (std::numeric_limits<Number>::radix == 10) {
      return read_decimal(number);
    } else {
      if (number == 0) return {};
      const Backend& parts = number.backend();
      const boost::multiprecision::number<typename Backend::rep_type> bits(parts.bits());
      return to_rational(RationalWords{parts.sign(),
                                       to_words(cpp_int(bits)),
                                       {1},
                                       std::int64_t{parts.exponent()} + 1 - Backend::bit_count});
    }
  }

  static void write(const Rational& value, Number& target) {
    using namespace detail::multiprecision;
    if constexpr (wraps_c_type) {
      from_rational(value, target.backend().data());
    } else if constexpr (kind == boost::multiprecision::number_kind_integer) {
      const auto words = from_rational<RationalWords>(value);
      detail::require_held(words.is_integer());
      target = to_integer<Number>(words.numerator, words.exponent, words.is_negative);
    } else if constexpr (kind == boost::multiprecision::number_kind_rational) {
      using Integer = typename boost::multiprecision::component_type<Number>::type;
      const auto words = from_rational<RationalWords>(value);
      target = Number(to_integer<Integer>(words.numerator, words.exponent, words.is_negative),
                      to_integer<Integer>(words.denominator, -words.exponent, false));
    } else if constexpr (std::numeric_limits<Number>::radix == 10) {
      target = to_decimal<Number>(value);
    } else {
      target = to_binary<Number>(from_rational<RationalWords>(value));
    }
  }

 private:
  static constexpr int kind = boost::multiprecision::number_category<Number>::value;
  /// Whether the backend is GMP's or MPFR's.
  static constexpr bool wraps_c_type = requires(const Backend& backend) {
    exact4::to_rational(backend.data());
  };
};

template <class Expression>
requires boost::multiprecision::is_number_expression<Expression>::value struct RationalConverter<
    Expression> {
  static Rational read(const Expression& expression) {
    return to_rational(typename Expression::result_type(expression));
  }
};

}  // namespace exact4
