#include <exact4/kernel/numbers/detail/gmp.hpp>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <new>

#include <exact4/kernel/detail/scratch.hpp>
#include <exact4/kernel/numbers/detail/double_bits.hpp>
#include <exact4/kernel/numbers/detail/gmp_memory.hpp>
#include <exact4/kernel/numbers/detail/wide_integer.hpp>

namespace exact4::detail {
namespace {

// Here, since a static link takes only the files that are used.
[[maybe_unused]] const bool gmp_throws = make_gmp_throw();

struct Rounded {
  std::uint64_t bits;
  bool exact;

  double with_sign(bool is_negative) const {
    return std::bit_cast<double>(is_negative && bits != 0 ? bits | sign_bit : bits);
  }
};

/// The double nearest to digits * 2^exponent, plus less than one unit if `has_rest`. The digits
/// have 63 or 64 bits.
inline Rounded round_word(std::uint64_t digits, long exponent, bool has_rest) {
  const long dropped = std::max(10 + static_cast<long>(digits >> 63), least_exponent - exponent);
  if (dropped > 64) return {0, false};
  if (exponent + dropped > 1024 - 53) return {infinity_bits, false};
  const std::uint64_t half = std::uint64_t{1} << (dropped - 1);
  const std::uint64_t rest = (digits & (2 * half - 1)) | static_cast<std::uint64_t>(has_rest);
  std::uint64_t mantissa = digits >> (dropped - 1) >> 1;
  mantissa += static_cast<std::uint64_t>(rest > half - (mantissa & 1));
  // The mantissa's leading bit carries into the exponent field, as the format intends. So does a
  // mantissa that rounds up to 2^53, which may make infinity.
  return {(static_cast<std::uint64_t>(exponent + dropped - least_exponent) << 52) + mantissa,
          rest == 0};
}

/// The 64 leading bits of an integer that is not zero, with zeros after them if it has fewer.
inline std::uint64_t leading_word(mpz_srcptr value) {
  const auto top = static_cast<long>(mpz_size(value)) - 1;
  const mp_limb_t high = mpz_getlimbn(value, top);
  const int zeros = std::countl_zero(high);
  return high << zeros | (top > 0 ? mpz_getlimbn(value, top - 1) >> 1 >> (63 - zeros) : 0);
}

/// Of the magnitude.
Rounded round_quotient(mpz_srcptr numerator, mpz_srcptr denominator) {
  // In units of 2^exponent the quotient is x = 2^63 n / d, where n and d lie in [N, N + 1) and
  // [D, D + 1) for the leading words N and D. Let q = floor(2^63 N / D), in [2^62, 2^64). As
  // D >= 2^63, n raises x by less than 1 and d lowers it by less than 2^64 / D <= 2, so
  // |x - q| < 2. Doubles and the ties between them are multiples of 2^9. Unless one is within 1 of
  // q, x is therefore no double, and rounds as q does.
  constexpr std::uint64_t estimate_slack = 1;
  const long exponent = bit_length(numerator) - bit_length(denominator) - 63;
  const Uint128 dividend = Uint128{leading_word(numerator)} << 63;
  const std::uint64_t divisor = leading_word(denominator);
  const auto estimate = static_cast<std::uint64_t>(dividend / divisor);
  if ((estimate + estimate_slack) % 512 > 2 * estimate_slack) {
    return round_word(estimate, exponent, true);
  }
  if (mpz_size(numerator) == 1 && mpz_size(denominator) == 1) {
    return round_word(estimate, exponent, Uint128{estimate} * divisor != dividend);
  }

  thread_local Scratch<std::array<mpz_class, 2>> scratch;
  auto& numbers = *scratch;
  const mpz_ptr quotient = numbers[0].get_mpz_t(), rest = numbers[1].get_mpz_t();
  mpz_mul_2exp(rest, exponent < 0 ? numerator : denominator, std::abs(exponent));
  mpz_tdiv_qr(quotient, rest, exponent < 0 ? rest : numerator, exponent < 0 ? denominator : rest);
  return round_word(mpz_get_ui(quotient), exponent, mpz_sgn(rest) != 0);
}

/// Copies the numerator's magnitude, and leaves the limbs of the denominator to the caller.
inline BigRational* new_block(mpz_srcptr numerator, bool is_negative, long denominator_size,
                              bool is_reduced) {
  const auto size = static_cast<long>(mpz_size(numerator));
  auto* block = static_cast<BigRational*>(
      ::operator new(sizeof(BigRational) + (size + denominator_size) * sizeof(mp_limb_t)));
  auto* limbs = reinterpret_cast<mp_limb_t*>(block + 1);
  std::copy_n(numerator->_mp_d, size, limbs);
  return new (block) BigRational{
      1,
      is_reduced ? block : nullptr,
      {borrow_limbs(limbs, size, is_negative), borrow_limbs(limbs + size, denominator_size)}};
}

BigRational* new_quotient(mpz_srcptr numerator, mpz_srcptr denominator, bool is_negative,
                          bool is_reduced) {
  const auto size = static_cast<long>(mpz_size(denominator));
  BigRational* block = new_block(numerator, is_negative, size, is_reduced);
  std::copy_n(denominator->_mp_d, size, mpq_denref(&block->value)->_mp_d);
  return block;
}

/// Threads may race here. All get the block of the first to finish.
const BigRational* reduce(const BigRational* big) {
  const mpz_srcptr numerator = mpq_numref(&big->value), denominator = mpq_denref(&big->value);
  thread_local Scratch<std::array<mpz_class, 3>> scratch;
  auto& [common, top, bottom] = *scratch;
  mpz_gcd(common.get_mpz_t(), numerator, denominator);
  const BigRational* reduced = big;
  if (common != 1) {
    mpz_divexact(top.get_mpz_t(), numerator, common.get_mpz_t());
    mpz_divexact(bottom.get_mpz_t(), denominator, common.get_mpz_t());
    reduced = new_quotient(top.get_mpz_t(), bottom.get_mpz_t(), top < 0, true);
  }
  const BigRational* first = nullptr;
  if (big->reduced.compare_exchange_strong(first, reduced)) return reduced;
  if (reduced != big) ::operator delete(const_cast<BigRational*>(reduced));
  return first;
}

}  // namespace

void MpqView::spell_out(double finite) {
  const auto [mantissa, exponent] = decode_reduced(finite);
  const auto magnitude = static_cast<mp_limb_t>(std::abs(mantissa));
  // The power of two joins the numerator or the denominator, and the other is one limb.
  const bool is_whole = exponent >= 0;
  const int shift = std::abs(exponent);
  const Uint128 shifted = Uint128{is_whole ? magnitude : 1} << shift % 64;
  limbs_[0] = is_whole ? 1 : magnitude;
  mp_limb_t* const first = &limbs_[1];
  mp_limb_t* end = std::fill_n(first, shift / 64, 0);
  if (shifted != 0) *end++ = static_cast<mp_limb_t>(shifted);
  if (shifted >> 64 != 0) *end++ = static_cast<mp_limb_t>(shifted >> 64);
  const auto long_half = borrow_limbs(first, end - first, is_whole && mantissa < 0);
  const auto short_half = borrow_limbs(limbs_.data(), 1, !is_whole && mantissa < 0);
  value_ = is_whole ? __mpq_struct{long_half, short_half} : __mpq_struct{short_half, long_half};
}

void assign_double(mpq_class& target, double finite) {
  mpq_set(target.get_mpq_t(), MpqView(finite).get());
}

mpq_class to_mpq(double finite) { return mpq_class(MpqView(finite).get()); }

mpq_class to_mpq(const Rational& value) { return mpq_class(MpqView(value).get()); }

Rational make_dyadic(mpz_srcptr integer, long exponent) {
  if (mpz_sgn(integer) == 0) return {};
  const bool is_negative = mpz_sgn(integer) < 0;
  const long length = bit_length(integer), zeros = trailing_zeros(integer);
  const Rounded nearest =
      round_word(leading_word(integer), exponent + length - 64, length - zeros > 64);
  if (nearest.exact) return Access::make_rational(nearest.with_sign(is_negative), nullptr);

  // In lowest terms, the value is integer * 2^shift over 2^twos.
  const long shift = std::max(exponent, -zeros), twos = shift - exponent;
  if (shift != 0) {
    thread_local Scratch<mpz_class> scratch;
    const mpz_ptr shifted = scratch->get_mpz_t();
    (shift > 0 ? mpz_mul_2exp : mpz_tdiv_q_2exp)(shifted, integer, std::abs(shift));
    integer = shifted;
  }
  BigRational* block = new_block(integer, is_negative, twos / 64 + 1, true);
  *std::fill_n(mpq_denref(&block->value)->_mp_d, twos / 64, 0) = mp_limb_t{1} << twos % 64;
  return Access::make_rational(nearest.with_sign(is_negative), block);
}

Rational make_quotient(mpz_srcptr numerator, mpz_srcptr denominator, bool is_reduced) {
  if (mpz_sgn(numerator) == 0) return {};
  const bool is_negative = (mpz_sgn(numerator) < 0) != (mpz_sgn(denominator) < 0);
  if (const long twos = exact_log2(denominator); twos >= 0) {
    const auto integer = borrow_limbs(numerator->_mp_d, mpz_size(numerator), is_negative);
    return make_dyadic(&integer, -twos);
  }
  const Rounded nearest = round_quotient(numerator, denominator);
  return Access::make_rational(
      nearest.with_sign(is_negative),
      nearest.exact ? nullptr : new_quotient(numerator, denominator, is_negative, is_reduced));
}

const BigRational* Access::big(const Rational& value) {
  if (value.big_ == nullptr) return nullptr;
  const BigRational* reduced = value.big_->reduced.load(std::memory_order_acquire);
  return reduced != nullptr ? reduced : reduce(value.big_);
}

}  // namespace exact4::detail
