// The four operations of Rational. Each takes the first way that suits both operands:
//   1. two doubles, in one 128-bit integer;
//   2. two dyadic numbers (integers times powers of two), which need no gcd;
//   3. two fractions of 63-bit integers, in machine words;
//   4. GMP's rationals, reading the operands where they are.
// None computes in floating point, so no mode of the processor can change a result.
#include <algorithm>
#include <array>
#include <cstdlib>
#include <utility>

#include <exact4/kernel/detail/scratch.hpp>
#include <exact4/kernel/numbers/detail/double_bits.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/kernel/numbers/detail/wide_integer.hpp>
#include <exact4/kernel/numbers/rational.hpp>

namespace exact4 {
namespace detail {
namespace {

/// A 128-bit integer for GMP to read.
class TwoLimbs {
 public:
  explicit TwoLimbs(Int128 value) {
    const auto magnitude = static_cast<Uint128>(value < 0 ? -value : value);
    limbs_ = {static_cast<mp_limb_t>(magnitude), static_cast<mp_limb_t>(magnitude >> 64)};
    value_ = borrow_limbs(limbs_.data(), limbs_[1] != 0 ? 2 : limbs_[0] != 0 ? 1 : 0, value < 0);
  }
  TwoLimbs(const TwoLimbs&) = delete;
  TwoLimbs& operator=(const TwoLimbs&) = delete;

  mpz_srcptr get() const { return &value_; }

 private:
  std::array<mp_limb_t, 2> limbs_;
  __mpz_struct value_;
};

/// In lowest terms. The denominator is positive.
struct WordFraction {
  explicit WordFraction(const MpqView& value)
      : numerator(mpz_sgn(value.numerator()) *
                  static_cast<std::int64_t>(mpz_getlimbn(value.numerator(), 0))),
        denominator(static_cast<std::int64_t>(mpz_getlimbn(value.denominator(), 0))) {}

  static bool holds(const MpqView& value) {
    return bit_length(value.numerator()) < 64 && bit_length(value.denominator()) < 64;
  }

  std::int64_t numerator;
  std::int64_t denominator;
};

std::int64_t word_gcd(std::int64_t any, std::int64_t positive) {
  const auto magnitude = static_cast<mp_limb_t>(std::abs(any));
  if (magnitude == 0) return positive;
  if (magnitude == 1 || positive == 1) return 1;
  return static_cast<std::int64_t>(mpn_gcd_1(&magnitude, 1, positive));
}

Rational from_lowest_terms(Int128 numerator, Int128 denominator) {
  return make_quotient(TwoLimbs(numerator).get(), TwoLimbs(denominator).get(), true);
}

// These two cancel before they multiply, as in Knuth's Seminumerical Algorithms, 4.5.1.

Rational add_words(const WordFraction& a, const WordFraction& b) {
  const std::int64_t common = word_gcd(a.denominator, b.denominator);
  const std::int64_t a_only = a.denominator / common, b_only = b.denominator / common;
  const Int128 sum = Int128{a.numerator} * b_only + Int128{b.numerator} * a_only;
  const std::int64_t cancelled =
      common == 1 ? 1 : word_gcd(static_cast<std::int64_t>(sum % common), common);
  if (cancelled == 1) return from_lowest_terms(sum, Int128{a_only} * b.denominator);
  return from_lowest_terms(sum / cancelled, Int128{a_only} * (b.denominator / cancelled));
}

Rational multiply_words(const WordFraction& a, const WordFraction& b) {
  const std::int64_t first = word_gcd(a.numerator, b.denominator);
  const std::int64_t second = word_gcd(b.numerator, a.denominator);
  return from_lowest_terms(Int128{a.numerator / first} * (b.numerator / second),
                           Int128{a.denominator / second} * (b.denominator / first));
}

/// Results are copied out of it at their true size, which is a value's one allocation.
mpq_ptr working_fraction() {
  thread_local Scratch<mpq_class> scratch;
  return scratch->get_mpq_t();
}

mpz_ptr working_integer() {
  thread_local Scratch<mpz_class> scratch;
  return scratch->get_mpz_t();
}

Rational by_gmp(void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr), const MpqView& a,
                const MpqView& b) {
  const mpq_ptr result = working_fraction();
  operation(result, a.get(), b.get());
  return make_quotient(mpq_numref(result), mpq_denref(result), true);
}

/// The steps of add_words, for the sum that has grown long and its next term.
Rational add_word_to_long(const MpqView& a, const WordFraction& b) {
  const mpq_ptr result = working_fraction();
  const mpz_ptr sum = mpq_numref(result), rest = mpq_denref(result);
  const auto denominator = static_cast<unsigned long>(b.denominator);
  const unsigned long common = mpz_gcd_ui(nullptr, a.denominator(), denominator);
  mpz_divexact_ui(rest, a.denominator(), common);
  mpz_mul_si(sum, rest, b.numerator);
  mpz_addmul_ui(sum, a.numerator(), denominator / common);
  const unsigned long cancelled = common == 1 ? 1 : mpz_gcd_ui(nullptr, sum, common);
  if (cancelled != 1) mpz_divexact_ui(sum, sum, cancelled);
  if (denominator / cancelled == common) return make_quotient(sum, a.denominator(), true);
  mpz_mul_ui(rest, rest, denominator / cancelled);
  return make_quotient(sum, rest, true);
}

Rational add(const Rational& left, const Rational& right, bool subtracts) {
  if (left.is_double() && right.is_double()) {
    const Dyadic a = decode_reduced(left.to_double()), b = decode_reduced(right.to_double());
    if (std::abs(a.exponent - b.exponent) < 64) {
      const int least = std::min(a.exponent, b.exponent);
      const Int128 sum = (Int128{a.mantissa} << (a.exponent - least)) +
                         (Int128{subtracts ? -b.mantissa : b.mantissa} << (b.exponent - least));
      return make_dyadic(TwoLimbs(sum).get(), least);
    }
  }
  const MpqView a(left), b(right);
  const long a_twos = exact_log2(a.denominator()), b_twos = exact_log2(b.denominator());
  if (a_twos >= 0 && b_twos >= 0) {
    const mpz_ptr sum = working_integer();
    mpz_srcptr first = a.numerator(), second = b.numerator();
    if (a_twos != b_twos) {
      mpz_srcptr& coarser = a_twos < b_twos ? first : second;
      mpz_mul_2exp(sum, coarser, std::abs(a_twos - b_twos));
      coarser = sum;
    }
    (subtracts ? mpz_sub : mpz_add)(sum, first, second);
    return make_dyadic(sum, -std::max(a_twos, b_twos));
  }
  if (WordFraction::holds(b)) {
    WordFraction second(b);
    if (subtracts) second.numerator = -second.numerator;
    return WordFraction::holds(a) ? add_words(WordFraction(a), second)
                                  : add_word_to_long(a, second);
  }
  return by_gmp(subtracts ? mpq_sub : mpq_add, a, b);
}

Rational multiply(const Rational& left, const Rational& right) {
  if (left.is_double() && right.is_double()) {
    const Dyadic a = decode_reduced(left.to_double()), b = decode_reduced(right.to_double());
    return make_dyadic(TwoLimbs(Int128{a.mantissa} * b.mantissa).get(), a.exponent + b.exponent);
  }
  const MpqView a(left), b(right);
  const long a_twos = exact_log2(a.denominator()), b_twos = exact_log2(b.denominator());
  if (a_twos >= 0 && b_twos >= 0) {
    const mpz_ptr product = working_integer();
    mpz_mul(product, a.numerator(), b.numerator());
    return make_dyadic(product, -a_twos - b_twos);
  }
  if (WordFraction::holds(a) && WordFraction::holds(b)) {
    return multiply_words(WordFraction(a), WordFraction(b));
  }
  // GMP squares without a gcd if it gets one operand twice.
  return by_gmp(mpq_mul, a, &left == &right ? a : b);
}

/// A quotient of dyadic numbers is seldom one, so it starts at the third way.
Rational divide(const Rational& left, const Rational& right) {
  if (right.sign() == Sign::zero) throw ArgumentError("division by zero");
  const MpqView a(left), b(right);
  if (!WordFraction::holds(a) || !WordFraction::holds(b)) return by_gmp(mpq_div, a, b);
  WordFraction inverse(b);
  if (inverse.numerator < 0) inverse.denominator = -inverse.denominator;
  inverse.numerator = std::exchange(inverse.denominator, std::abs(inverse.numerator));
  return multiply_words(WordFraction(a), inverse);
}

}  // namespace
}  // namespace detail

Rational operator+(const Rational& left, const Rational& right) {
  return detail::add(left, right, false);
}

Rational operator-(const Rational& left, const Rational& right) {
  return detail::add(left, right, true);
}

Rational operator*(const Rational& left, const Rational& right) {
  return detail::multiply(left, right);
}

Rational operator/(const Rational& left, const Rational& right) {
  return detail::divide(left, right);
}

}  // namespace exact4
