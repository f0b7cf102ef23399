#include <exact4/kernel/numbers/stages/exact.hpp>

#include <algorithm>
#include <cstdlib>

#include <exact4/kernel/numbers/detail/double_bits.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/kernel/numbers/detail/wide_integer.hpp>

// The numbers are a few words long, so plain loops beat calls to GMP.
namespace exact4::stages {
namespace {

using detail::Uint128;

/// Keeps the sum of two shifts far from overflow.
constexpr int most_shift = 1 << 20;

std::uint64_t add_with_carry(std::uint64_t left, std::uint64_t right, std::uint64_t& carry) {
  const std::uint64_t plain = left + right;
  const std::uint64_t sum = plain + carry;
  carry = static_cast<std::uint64_t>(plain < left) | static_cast<std::uint64_t>(sum < plain);
  return sum;
}

}  // namespace

Exact::Exact(double value) : Exact() {
  detail::require_finite(value);
  const auto [mantissa, exponent] = detail::decode(value);
  const Uint128 digits = Uint128{static_cast<std::uint64_t>(std::abs(mantissa))} << (exponent & 63);
  words_[0] = static_cast<std::uint64_t>(digits);
  words_[1] = static_cast<std::uint64_t>(digits >> 64);
  finish(2, exponent >> 6, mantissa < 0);
}

Exact& Exact::operator=(const Exact& other) noexcept {
  if (this == &other) return *this;
  long_ = other.long_;
  size_ = other.size_;
  shift_ = other.shift_;
  std::copy_n(other.words_.begin(), std::abs(size_), words_.begin());
  return *this;
}

void Exact::set(const Rational& value) {
  if (value.is_double()) {
    *this = Exact(value.to_double());
  } else {
    long_ = value;
  }
}

inline void Exact::finish(int length, int shift, bool is_negative) {
  // Whether the top word is used is a coin toss, so it gets no branch.
  length -= static_cast<int>(words_[length - 1] == 0);
  while (length > 0 && words_[length - 1] == 0) --length;
  int zeros = 0;
  while (zeros < length && words_[zeros] == 0) ++zeros;
  length -= zeros;
  for (int at = 0; zeros > 0 && at < length; ++at) words_[at] = words_[at + zeros];
  shift_ = length > 0 ? shift + zeros : 0;
  size_ = is_negative ? -length : length;
}

Rational Exact::to_rational() const {
  if (!is_short()) return long_;
  mpq_class value;
  mpz_import(value.get_num_mpz_t(), std::abs(size_), -1, sizeof words_[0], 0, 0, words_.data());
  if (size_ < 0) value = -value;
  const unsigned long bits = 64UL * std::abs(shift_);
  return detail::to_rational(shift_ < 0 ? mpq_class(value >> bits) : mpq_class(value << bits));
}

Exact operator-(const Exact& number) {
  if (!number.is_short()) return -number.long_;
  Exact result = number;
  result.size_ = -number.size_;
  return result;
}

Exact::Exact(const Exact& left, const Exact& right, bool subtracts) : Exact() {
  const int left_length = std::abs(left.size_), right_length = std::abs(right.size_);
  // A zero fits anywhere.
  const int left_shift = left_length > 0 ? left.shift_ : right.shift_;
  const int right_shift = right_length > 0 ? right.shift_ : left_shift;
  const int shift = std::min(left_shift, right_shift);
  const int length = std::max(left_shift + left_length, right_shift + right_length) - shift;
  if (!left.is_short() || !right.is_short() || length >= capacity) [[unlikely]] {
    const Rational a = left.to_rational(), b = right.to_rational();
    set(subtracts ? a - b : a + b);
    return;
  }

  // Magnitudes are subtracted in two's complement, and the difference is negated if it borrows.
  const bool are_opposed = ((left.size_ < 0) != (right.size_ < 0)) != subtracts;
  const std::uint64_t flip = -static_cast<std::uint64_t>(are_opposed);
  const auto word = [](const Exact& number, unsigned length_of_it, unsigned at) {
    return at < length_of_it ? number.words_[at] : 0;
  };
  std::uint64_t carry = flip & 1;
  for (int at = 0; at < length; ++at) {
    words_[at] = add_with_carry(word(left, left_length, at + shift - left_shift),
                                word(right, right_length, at + shift - right_shift) ^ flip, carry);
  }
  words_[length] = carry & ~flip;
  const std::uint64_t borrow = flip & (carry - 1);
  carry = borrow & 1;
  for (int at = 0; at < length; ++at) words_[at] = add_with_carry(words_[at] ^ borrow, 0, carry);
  finish(length + 1, shift, (left.size_ < 0) != (borrow != 0));
}

Exact operator*(const Exact& left, const Exact& right) {
  const int left_length = std::abs(left.size_), right_length = std::abs(right.size_);
  const int shift = left.shift_ + right.shift_;
  Exact result;
  if (!left.is_short() || !right.is_short() || left_length + right_length > Exact::capacity ||
      std::abs(shift) > most_shift) [[unlikely]] {
    result.set(left.to_rational() * right.to_rational());
  } else if (left_length > 0) {
    for (int i = 0; i < left_length; ++i) {
      std::uint64_t carry = 0;
      for (int j = 0; j < right_length; ++j) {
        const Uint128 sum =
            Uint128{left.words_[i]} * right.words_[j] + (i > 0 ? result.words_[i + j] : 0) + carry;
        result.words_[i + j] = static_cast<std::uint64_t>(sum);
        carry = static_cast<std::uint64_t>(sum >> 64);
      }
      result.words_[i + right_length] = carry;
    }
    result.finish(left_length + right_length, shift, (left.size_ < 0) != (right.size_ < 0));
  }
  return result;
}

Exact operator/(const Exact& left, const Exact& right) {
  return left.to_rational() / right.to_rational();
}

}  // namespace exact4::stages
