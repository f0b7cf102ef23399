#include <exact4/algebra/algebraic.hpp>

#include <algorithm>
#include <bit>
#include <ostream>

#include <exact4/algebra/detail/isolated_root.hpp>
#include <exact4/algebra/roots.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/detail/double_bits.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>

namespace exact4 {
namespace {

using detail::DyadicInterval;
using detail::IsolatedRoot;
using detail::to_mpq;

RationalInterval to_public(const DyadicInterval& interval) {
  return {detail::to_rational(interval.lower()), detail::to_rational(interval.upper())};
}

/// A rational that rounds to the same double as the root, in every direction: the middle of a cell
/// so fine that no double, and no point halfway between two, lies inside.
Rational rounding_twin(const IsolatedRoot& root) {
  constexpr long finest = 1 - detail::least_exponent;
  for (long bits = 64;; bits = std::min(2 * bits, finest)) {
    const DyadicInterval cell = root.cell(bits);
    if (cell.is_point() || bits == finest || detail::bit_length(cell.low) > 55) {
      return detail::to_rational(mpq_class(cell.low + cell.high) >> (bits + 1));
    }
  }
}

/// Towards plus infinity if `direction` is 1, and minus infinity if it is -1.
double round_towards(const Rational& value, int direction) {
  const double nearest = value.to_double();
  if (value.is_double()) return nearest;
  const bool is_above =
      detail::is_finite(nearest) ? Rational(nearest) > value : value.sign() == Sign::positive;
  if (is_above == (direction > 0)) return nearest;
  const std::int64_t key = detail::order_key(nearest) + direction;
  return std::bit_cast<double>(key < 0 ? static_cast<std::uint64_t>(-key) | detail::sign_bit
                                       : static_cast<std::uint64_t>(key));
}

}  // namespace

Algebraic::Algebraic(const Univariate& polynomial, const Rational& low, const Rational& high) {
  const std::vector<Root> roots = real_roots(polynomial, low, high).list();
  if (roots.size() != 1) {
    throw ArgumentError(polynomial.to_string() + " has " + std::to_string(roots.size()) +
                        " roots in [" + low.to_string() + ", " + high.to_string() + "], not one");
  }
  *this = roots.front().value;
}

Sign Algebraic::sign() const {
  return root_ ? detail::sign_of(root_->compare(0)) : rational_.sign();
}

std::optional<Rational> Algebraic::to_rational() const {
  if (!root_) return rational_;
  // A rational root is a multiple of one over the leading coefficient.
  const mpz_class denominator = abs(root_->integers().back());
  const DyadicInterval near = root_->interval(detail::bit_length(denominator));
  Rational candidate = detail::to_rational((near.high * denominator) >> near.scale, denominator);
  if (root_->compare(to_mpq(candidate)) != 0) return std::nullopt;
  return candidate;
}

double Algebraic::to_double() const {
  return (root_ ? rounding_twin(*root_) : rational_).to_double();
}

double Algebraic::to_double_down() const {
  return round_towards(root_ ? rounding_twin(*root_) : rational_, -1);
}

double Algebraic::to_double_up() const {
  return round_towards(root_ ? rounding_twin(*root_) : rational_, 1);
}

RationalInterval Algebraic::enclosure(int bits) const {
  detail::require_precision(bits);
  return to_public(root_ ? root_->cell(bits) : detail::interval_of(*this, bits));
}

Univariate Algebraic::minimal_polynomial() const {
  if (root_) return root_->minimal_polynomial();
  return {-rational_.numerator(), rational_.denominator()};
}

RationalInterval Algebraic::isolating_interval() const {
  if (const std::optional<Rational> value = to_rational()) return {*value, *value};
  const Univariate minimal = minimal_polynomial();
  for (long bits = 0;; bits = std::max(1L, 2 * bits)) {
    RationalInterval cell = to_public(root_->cell(bits));
    if (real_roots(minimal, cell.low, cell.high).list().size() == 1) return cell;
  }
}

std::string Algebraic::to_string() const {
  const auto [low, high] = isolating_interval();
  if (low == high) return low.to_string();
  return "root of " + minimal_polynomial().to_string() + " in [" + low.to_string() + ", " +
         high.to_string() + "]";
}

bool operator==(const Algebraic& left, const Algebraic& right) { return (left <=> right) == 0; }

std::strong_ordering operator<=>(const Algebraic& left, const Algebraic& right) {
  if (left.root_ && right.root_) return left.root_->compare(*right.root_) <=> 0;
  if (left.root_) return left.root_->compare(to_mpq(right.rational_)) <=> 0;
  if (right.root_) return 0 <=> right.root_->compare(to_mpq(left.rational_));
  return left.rational_ <=> right.rational_;
}

std::ostream& operator<<(std::ostream& stream, const Algebraic& value) {
  return stream << value.to_string();
}

Sign sign_at(const Univariate& polynomial, const Algebraic& x) {
  const detail::IntegerPolynomial& p = detail::numerator_of(polynomial);
  const IsolatedRoot* root = detail::AlgebraAccess::root(x);
  return detail::sign_of(root != nullptr
                             ? root->sign_of(p)
                             : detail::sign_at(p, to_mpq(detail::AlgebraAccess::rational(x))));
}

}  // namespace exact4
