#include <exact4/algebra/algebraic.hpp>

#include <algorithm>
#include <array>
#include <vector>

#include <exact4/algebra/detail/flint/univariate.hpp>
#include <exact4/algebra/detail/isolated_root.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>

// Each operation finds a polynomial that has the result among its roots, and then lets interval
// arithmetic on the operands rule out the others.
namespace exact4 {
namespace {

using detail::DyadicInterval;
using detail::IntegerPolynomial;
using detail::interval_of;
using detail::IsolatedRoot;
using detail::MpqInterval;

constexpr long max_result_degree = 1024;

MpqInterval bounds_of(const Algebraic& value, long bits) {
  const DyadicInterval interval = interval_of(value, bits);
  return {interval.lower(), interval.upper()};
}

IntegerPolynomial minimal_integers(const Algebraic& value) {
  return detail::numerator_of(value.minimal_polynomial());
}

/// The root of p that `enclose(bits)` closes in on as the bits grow.
template <class Enclose>
Algebraic select_root(const IntegerPolynomial& p, const Enclose& enclose) {
  long bits = 32;
  MpqInterval bounds = enclose(bits);
  std::vector<std::shared_ptr<const IsolatedRoot>> candidates;
  for (const detail::flint::Factor& factor : detail::flint::irreducible_factors(p)) {
    const Univariate minimal = detail::to_univariate(factor.base);
    for (DyadicInterval& root : detail::isolate_roots(factor.base, bounds)) {
      candidates.push_back(std::make_shared<IsolatedRoot>(minimal, std::move(root), true));
    }
  }
  while (candidates.size() > 1) {
    bounds = enclose(bits *= 2);
    std::erase_if(candidates, [&](const auto& root) {
      return root->compare(bounds.low) < 0 || root->compare(bounds.high) > 0;
    });
  }
  const IntegerPolynomial& minimal = candidates.at(0)->integers();
  if (detail::degree(minimal) == 1) return detail::to_rational(-minimal[0], minimal[1]);
  return detail::AlgebraAccess::make(candidates[0]);
}

std::array<IntegerPolynomial, 2> operand_polynomials(const Algebraic& a, const Algebraic& b) {
  std::array<IntegerPolynomial, 2> both{minimal_integers(a), minimal_integers(b)};
  const long degree = static_cast<long>(detail::degree(both[0])) * detail::degree(both[1]);
  if (degree > max_result_degree) {
    throw LimitError("algebraic numbers whose degrees multiply to " + std::to_string(degree) +
                     " exceed the limit of " + std::to_string(max_result_degree));
  }
  return both;
}

Algebraic reciprocal(const Algebraic& value) {
  if (const std::optional<Rational> rational = value.to_rational()) return 1 / *rational;
  IntegerPolynomial reversed = minimal_integers(value);
  std::ranges::reverse(reversed);
  return select_root(reversed, [&](long bits) {
    MpqInterval x = bounds_of(value, bits);
    while (sgn(x.low) != sgn(x.high)) x = bounds_of(value, bits *= 2);
    return MpqInterval{1 / x.high, 1 / x.low};
  });
}

}  // namespace

Algebraic Algebraic::operator-() const {
  if (!root_) return -rational_;
  IntegerPolynomial mirrored = root_->integers();
  detail::reflect(mirrored);
  DyadicInterval interval = root_->interval();
  interval.negate();
  return detail::to_algebraic(detail::to_univariate(std::move(mirrored)), std::move(interval));
}

Algebraic operator+(const Algebraic& left, const Algebraic& right) {
  if (!left.root_ && !right.root_) return left.rational_ + right.rational_;
  const auto [p, q] = operand_polynomials(left, right);
  return select_root(detail::flint::composed_sum(p, q), [&](long bits) {
    const MpqInterval a = bounds_of(left, bits);
    const MpqInterval b = bounds_of(right, bits);
    return MpqInterval{a.low + b.low, a.high + b.high};
  });
}

Algebraic operator-(const Algebraic& left, const Algebraic& right) { return left + -right; }

Algebraic operator*(const Algebraic& left, const Algebraic& right) {
  if (!left.root_ && !right.root_) return left.rational_ * right.rational_;
  if (left.sign() == Sign::zero || right.sign() == Sign::zero) return {};
  const auto [p, q] = operand_polynomials(left, right);
  return select_root(detail::flint::composed_product(p, q), [&](long bits) {
    const MpqInterval a = bounds_of(left, bits);
    const MpqInterval b = bounds_of(right, bits);
    const std::array<mpq_class, 4> corners{a.low * b.low, a.low * b.high, a.high * b.low,
                                           a.high * b.high};
    return MpqInterval{std::ranges::min(corners), std::ranges::max(corners)};
  });
}

Algebraic operator/(const Algebraic& left, const Algebraic& right) {
  return left * reciprocal(right);
}

Algebraic sqrt(const Algebraic& value) {
  if (value.sign() == Sign::negative) throw ArgumentError("a negative number has no square root");
  const IntegerPolynomial p = minimal_integers(value);
  IntegerPolynomial of_square(2 * p.size() - 1);
  for (std::size_t i = 0; i < p.size(); ++i) of_square[2 * i] = p[i];
  return select_root(of_square, [&](long bits) {
    DyadicInterval x = interval_of(value, 2 * bits);
    x.raise_scale(2 * std::max(bits, x.scale));
    if (x.low < 0) x.low = 0;
    const DyadicInterval root{::sqrt(x.low), ::sqrt(x.high) + 1, x.scale / 2};
    return MpqInterval{root.lower(), root.upper()};
  });
}

}  // namespace exact4
