#include <exact4/kernel/numbers/rational.hpp>

#include <algorithm>
#include <ostream>

#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/detail/double_bits.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>

namespace exact4 {
namespace {

using detail::Access;
using detail::to_mpq;
using detail::to_rational;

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
  return to_rational(text.starts_with('-') ? mpz_class(-numerator) : numerator, denominator);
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
  return to_rational(mpq_class(static_cast<long>(value)));
}

Rational Rational::from_integer(std::uint64_t value) {
  if (value <= largest_exact_integer) return from_integer(static_cast<std::int64_t>(value));
  return to_rational(mpq_class(static_cast<unsigned long>(value)));
}

Sign Rational::sign() const noexcept {
  const std::int64_t key = detail::order_key(nearest_);
  if (key == 0 && big_) {
    const std::lock_guard lock(big_->reducing);
    return detail::sign_of(sgn(big_->value));
  }
  return key == 0 ? Sign::zero : key < 0 ? Sign::negative : Sign::positive;
}

Rational Rational::numerator() const { return to_rational(mpq_class(to_mpq(*this).get_num())); }

Rational Rational::denominator() const { return to_rational(mpq_class(to_mpq(*this).get_den())); }

std::string Rational::to_string() const { return to_mpq(*this).get_str(); }

Rational Rational::operator-() const {
  return big_ ? to_rational(-Access::big(*this)->value) : Rational(-nearest_);
}

Rational operator+(const Rational& left, const Rational& right) {
  return to_rational(to_mpq(left) + to_mpq(right));
}

Rational operator-(const Rational& left, const Rational& right) {
  return to_rational(to_mpq(left) - to_mpq(right));
}

Rational operator*(const Rational& left, const Rational& right) {
  return to_rational(to_mpq(left) * to_mpq(right));
}

Rational operator/(const Rational& left, const Rational& right) {
  if (right.sign() == Sign::zero) throw ArgumentError("division by zero");
  return to_rational(to_mpq(left) / to_mpq(right));
}

bool operator==(const Rational& left, const Rational& right) {
  if (detail::bits_of(left.nearest_) != detail::bits_of(right.nearest_)) return false;
  return left.big_ == right.big_ ||
         (left.big_ && right.big_ && Access::big(left)->value == Access::big(right)->value);
}

std::strong_ordering operator<=>(const Rational& left, const Rational& right) {
  // Rounding is monotone, so different nearest doubles settle the order.
  const auto order = detail::order_key(left.nearest_) <=> detail::order_key(right.nearest_);
  if (std::is_neq(order) || left.big_ == right.big_) return order;
  return cmp(to_mpq(left), to_mpq(right)) <=> 0;
}

std::ostream& operator<<(std::ostream& stream, const Rational& value) {
  return stream << value.to_string();
}

}  // namespace exact4
