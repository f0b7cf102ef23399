#pragma once

#include <gmpxx.h>

#include <array>
#include <cstdint>
#include <cstdlib>
#include <memory>

namespace exact4::detail {

/// An integer of any size that allocates only beyond 1,536 bits. Results are written in place,
/// since copying would cost as much as the arithmetic.
class StackInteger {
 public:
  /// Zero.
  StackInteger() noexcept { words_ = stack_.data(); }
  StackInteger(const StackInteger& other) : StackInteger() { *this = other; }
  StackInteger& operator=(const StackInteger& other);
  ~StackInteger() = default;

  int sign() const { return static_cast<int>(size_ > 0) - static_cast<int>(size_ < 0); }
  bool is_zero() const { return size_ == 0; }
  long bit_length() const;
  /// About this / 2^shift.
  double scaled_down(long shift) const;
  mpz_class to_mpz() const;

  void negate() { size_ = -size_; }
  void set_zero() { size_ = 0; }
  void set(const mpz_class& value);
  /// value * 2^shift.
  void set(std::int64_t value, unsigned long shift = 0);

  // This may be an operand of a sum or a difference, but not of a product or a shift.
  void set_sum(const StackInteger& left, const StackInteger& right) {
    add(left, right, right.size_);
  }
  void set_difference(const StackInteger& left, const StackInteger& right) {
    add(left, right, -right.size_);
  }
  void set_product(const StackInteger& left, const StackInteger& right) {
    if (left.is_zero() || right.is_zero()) return set_zero();
    multiply(left, right);
  }
  void set_shifted(const StackInteger& value, unsigned long shift);

  /// Adds or subtracts left * right.
  void add_product(const StackInteger& left, const StackInteger& right, bool subtracts = false) {
    if (left.is_zero() || right.is_zero()) return;
    if (is_zero()) {
      multiply(left, right);
      if (subtracts) negate();
      return;
    }
    StackInteger product;
    product.multiply(left, right);
    add(*this, product, subtracts ? -product.size_ : product.size_);
  }

 private:
  using Word = mp_limb_t;
  static_assert(GMP_NUMB_BITS == 64);
  static constexpr long stack_words = 24;

  long length() const { return std::abs(size_); }
  /// Keeps the value.
  void reserve(long words) {
    if (words > capacity_) grow(words);
  }
  void grow(long words);
  void finish(long words, bool is_negative);
  void add(const StackInteger& left, const StackInteger& right, long right_size);
  void multiply(const StackInteger& left, const StackInteger& right);

  long size_ = 0;  // The number of words, negated for a negative value.
  long capacity_ = stack_words;
  Word* words_;
  std::unique_ptr<Word[]> heap_;
  std::array<Word, stack_words> stack_;
};

}  // namespace exact4::detail
