#include <exact4/kernel/numbers/rational.hpp>

#include <algorithm>
#include <ostream>
#include <span>

#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/detail/double_bits.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>

namespace exact4 {
namespace {

using detail::BigRational;
using detail::MpqView;

constexpr std::int64_t largest_exact_integer = std::int64_t{1} << 53;

bool is_digits(std::string_view text) {
  return !text.empty() &&
         std::all_of(text.begin(), text.end(), [](char c) { return c >= '0' && c <= '9'; });
}

Rational parse_fraction(std::string_view text) {
  const std::size_t start = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
  const std::size_t slash = std::min(text.find('/'), text.size());
  const std::string_view top = text.substr(start, slash - start);
  const std::string_view bottom = slash < text.size() ? text.substr(slash + 1) : "1";
  if (!is_digits(top) || !is_digits(bottom)) {
    throw ArgumentError("'" + std::string(text) + "' is neither an integer nor a fraction p/q");
  }
  const mpz_class numerator(std::string(top), 10);
  const mpz_class denominator(std::string(bottom), 10);
  if (denominator == 0) throw ArgumentError("'" + std::string(text) + "' divides by zero");
  return detail::to_rational(text.starts_with('-') ? mpz_class(-numerator) : numerator,
                             denominator);
}

}  // namespace

Rational::Rational(double value) : nearest_(detail::without_negative_zero(value)) {
  detail::require_finite(value);
}

Rational::Rational(const Rational& numerator, const Rational& denominator)
    : Rational(numerator / denominator) {}

Rational::Rational(std::string_view text) : Rational(parse_fraction(text)) {}

Rational Rational::from_integer(std::int64_t value) {
  if (value >= -largest_exact_integer && value <= largest_exact_integer) {
    return {static_cast<double>(value)};
  }
  return detail::make_dyadic(mpz_class(static_cast<long>(value)).get_mpz_t(), 0);
}

Rational Rational::from_integer(std::uint64_t value) {
  if (value <= largest_exact_integer) return from_integer(static_cast<std::int64_t>(value));
  return detail::make_dyadic(mpz_class(static_cast<unsigned long>(value)).get_mpz_t(), 0);
}

void Rational::retain(const BigRational* big) noexcept {
  big->owners.fetch_add(1, std::memory_order_relaxed);
}

void Rational::release(const BigRational* big) noexcept {
  // Nobody can copy from the last owner, which so saves the locked instruction.
  if (big->owners.load(std::memory_order_acquire) != 1 &&
      big->owners.fetch_sub(1, std::memory_order_acq_rel) != 1) {
    return;
  }
  const BigRational* reduced = big->reduced.load(std::memory_order_relaxed);
  if (reduced != big) ::operator delete(const_cast<BigRational*>(reduced));
  ::operator delete(const_cast<BigRational*>(big));
}

Sign Rational::sign() const noexcept {
  if (big_ != nullptr) return detail::sign_of(mpq_sgn(&big_->value));
  const std::int64_t key = detail::order_key(nearest_);
  return key == 0 ? Sign::zero : key < 0 ? Sign::negative : Sign::positive;
}

Rational Rational::numerator() const { return detail::make_dyadic(MpqView(*this).numerator(), 0); }

Rational Rational::denominator() const {
  return detail::make_dyadic(MpqView(*this).denominator(), 0);
}

Rational Rational::floor() const {
  if (big_ == nullptr) {
    const auto [mantissa, exponent] = detail::decode(nearest_);
    return exponent >= 0 ? *this : Rational(mantissa >> std::min(-exponent, 63));
  }
  mpz_class whole;
  mpz_fdiv_q(whole.get_mpz_t(), mpq_numref(&big_->value), mpq_denref(&big_->value));
  return detail::make_dyadic(whole.get_mpz_t(), 0);
}

Rational Rational::ceil() const { return -(-*this).floor(); }

std::string Rational::to_string() const { return detail::to_mpq(*this).get_str(); }

std::size_t Rational::hash() const {
  std::uint64_t hash = detail::hash_combine(1, detail::bits_of(nearest_));
  if (big_ == nullptr) return hash;
  // Any number of rationals can share one nearest double.
  const MpqView value(*this);
  for (const mpz_srcptr part : {value.numerator(), value.denominator()}) {
    for (const mp_limb_t limb : std::span(mpz_limbs_read(part), mpz_size(part))) {
      hash = detail::hash_combine(hash, limb);
    }
  }
  return hash;
}

Rational Rational::operator-() const {
  if (big_ == nullptr) return -nearest_;
  const MpqView value(*this);
  const __mpz_struct negated = detail::borrow_limbs(
      mpz_limbs_read(value.numerator()), mpz_size(value.numerator()), sign() == Sign::positive);
  return detail::make_quotient(&negated, value.denominator(), true);
}

bool operator==(const Rational& left, const Rational& right) {
  if (detail::bits_of(left.nearest_) != detail::bits_of(right.nearest_)) return false;
  return left.big_ == right.big_ || (left.big_ != nullptr && right.big_ != nullptr &&
                                     mpq_equal(MpqView(left).get(), MpqView(right).get()) != 0);
}

std::strong_ordering operator<=>(const Rational& left, const Rational& right) {
  // Rounding is monotone, so different nearest doubles settle the order.
  const auto order = detail::order_key(left.nearest_) <=> detail::order_key(right.nearest_);
  if (std::is_neq(order) || left.big_ == right.big_) return order;
  return mpq_cmp(MpqView(left).get(), MpqView(right).get()) <=> 0;
}

std::ostream& operator<<(std::ostream& stream, const Rational& value) {
  return stream << value.to_string();
}

}  // namespace exact4
