#include <exact4/kernel/numbers/detail/stack_integer.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include <exact4/kernel/numbers/detail/wide_integer.hpp>

namespace exact4::detail {

StackInteger& StackInteger::operator=(const StackInteger& other) {
  if (this == &other) return *this;
  reserve(other.length());
  std::copy_n(other.words_, other.length(), words_);
  size_ = other.size_;
  return *this;
}

void StackInteger::grow(long words) {
  auto larger = std::make_unique_for_overwrite<Word[]>(2 * words);
  std::copy_n(words_, length(), larger.get());
  heap_ = std::move(larger);
  words_ = heap_.get();
  capacity_ = 2 * words;
}

void StackInteger::finish(long words, bool is_negative) {
  while (words > 0 && words_[words - 1] == 0) --words;
  size_ = is_negative ? -words : words;
}

long StackInteger::bit_length() const {
  return is_zero() ? 0 : 64 * length() - std::countl_zero(words_[length() - 1]);
}

double StackInteger::scaled_down(long shift) const {
  if (is_zero()) return 0;
  const long top = length() - 1;
  const double below = top > 0 ? static_cast<double>(words_[top - 1]) * 0x1p-64 : 0;
  const auto exponent = static_cast<int>(std::clamp(64 * top - shift, -2000L, 2000L));
  return sign() * std::ldexp(static_cast<double>(words_[top]) + below, exponent);
}

mpz_class StackInteger::to_mpz() const {
  mpz_class value;
  mpz_import(value.get_mpz_t(), length(), -1, sizeof(Word), 0, 0, words_);
  return size_ < 0 ? mpz_class(-value) : value;
}

void StackInteger::set(const mpz_class& value) {
  const auto words = static_cast<long>(mpz_size(value.get_mpz_t()));
  reserve(words);
  std::copy_n(mpz_limbs_read(value.get_mpz_t()), words, words_);
  finish(words, value < 0);
}

void StackInteger::set(std::int64_t value, unsigned long shift) {
  const auto whole = static_cast<long>(shift / 64);
  reserve(whole + 2);
  if (whole > 0) std::fill_n(words_, whole, 0);
  const Uint128 wide = Uint128{static_cast<Word>(std::abs(value))} << (shift % 64);
  words_[whole] = static_cast<Word>(wide);
  words_[whole + 1] = static_cast<Word>(wide >> 64);
  finish(whole + 2, value < 0);
}

void StackInteger::set_shifted(const StackInteger& value, unsigned long shift) {
  const auto whole = static_cast<long>(shift / 64);
  const long words = value.length();
  reserve(whole + words + 1);
  if (whole > 0) std::fill_n(words_, whole, 0);
  Uint128 carry = 0;
  for (long i = 0; i < words; ++i) {
    carry = (carry >> 64) | Uint128{value.words_[i]} << (shift % 64);
    words_[whole + i] = static_cast<Word>(carry);
  }
  words_[whole + words] = static_cast<Word>(carry >> 64);
  finish(whole + words + 1, value.size_ < 0);
}

void StackInteger::add(const StackInteger& left, const StackInteger& right, long right_size) {
  reserve(std::max(left.length(), right.length()) + 1);
  const Word* large = left.words_;
  const Word* small = right.words_;
  long large_size = left.size_;
  long small_size = right_size;
  const long excess = std::abs(large_size) - std::abs(small_size);
  const bool subtracts = (large_size ^ small_size) < 0;
  if (excess < 0 || (excess == 0 && subtracts && mpn_cmp(large, small, left.length()) < 0)) {
    std::swap(large, small);
    std::swap(large_size, small_size);
  }
  // Subtracting is adding the complement and one.
  const Word flip = subtracts ? ~Word{0} : 0;
  const long words = std::abs(large_size);
  const long common = std::abs(small_size);
  Uint128 sum = Uint128{flip & 1} << 64;
  for (long i = 0; i < words; ++i) {
    sum = (sum >> 64) + large[i] + ((i < common ? small[i] : 0) ^ flip);
    words_[i] = static_cast<Word>(sum);
  }
  words_[words] = static_cast<Word>(sum >> 64) + flip;
  finish(words + 1, large_size < 0);
}

void StackInteger::multiply(const StackInteger& left, const StackInteger& right) {
  const bool is_left_longer = left.length() >= right.length();
  const StackInteger& large = is_left_longer ? left : right;
  const StackInteger& small = is_left_longer ? right : left;
  const long words = large.length() + small.length();
  reserve(words);
  if (small.length() == 1) {
    const Word factor = small.words_[0];
    Uint128 carry = 0;
    for (long i = 0; i + 1 < words; ++i) {
      carry = (carry >> 64) + Uint128{large.words_[i]} * factor;
      words_[i] = static_cast<Word>(carry);
    }
    words_[words - 1] = static_cast<Word>(carry >> 64);
  } else {
    mpn_mul(words_, large.words_, large.length(), small.words_, small.length());
  }
  const long used = words - static_cast<long>(words_[words - 1] == 0);
  size_ = (left.size_ ^ right.size_) < 0 ? -used : used;
}

}  // namespace exact4::detail
