#include <exact4/algebra/detail/isolated_root.hpp>

#include <algorithm>
#include <optional>
#include <utility>

#include <exact4/algebra/detail/flint/univariate.hpp>
#include <exact4/algebra/detail/roots/fixed_point.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>

namespace exact4::detail {
namespace {

/// Numbers that agree this far are likely equal, and worth a gcd.
constexpr long bits_before_gcd = 64;

/// Whether a divisor of the polynomial has the root that the interval isolates.
bool has_the_root(const IntegerPolynomial& divisor, const DyadicInterval& interval) {
  PointEvaluator evaluator(divisor);
  const int at_low = evaluator.sign(interval.low, interval.scale);
  return at_low == 0 || at_low != evaluator.sign(interval.high, interval.scale);
}

/// The order of two roots, if their isolating intervals show it.
std::optional<int> order_of(const DyadicInterval& a, const DyadicInterval& b) {
  if (a.is_point() && b.is_point()) return compare_dyadic(a.low, a.scale, b.low, b.scale);
  if (compare_dyadic(a.high, a.scale, b.low, b.scale) <= 0) return -1;
  if (compare_dyadic(a.low, a.scale, b.high, b.scale) >= 0) return 1;
  return std::nullopt;
}

DyadicInterval overlap(DyadicInterval a, DyadicInterval b) {
  a.raise_scale(b.scale);
  b.raise_scale(a.scale);
  return {std::max(a.low, b.low), std::min(a.high, b.high), a.scale};
}

}  // namespace

IsolatedRoot::IsolatedRoot(Univariate polynomial, DyadicInterval interval, bool is_minimal)
    : polynomial_(std::move(polynomial)), interval_(std::move(interval)) {
  if (is_minimal) minimal_ = polynomial_;
}

DyadicInterval IsolatedRoot::interval() const {
  const std::scoped_lock lock(mutex_);
  return interval_;
}

// These two work on a copy, as running out of memory halfway would lose the root.
DyadicInterval IsolatedRoot::interval(long bits) const {
  const std::scoped_lock lock(mutex_);
  if (!interval_.is_within(bits)) {
    DyadicInterval finer = interval_;
    refine_root(integers(), finer, bits);
    interval_ = std::move(finer);
  }
  return interval_;
}

DyadicInterval IsolatedRoot::cell(long bits) const {
  const std::scoped_lock lock(mutex_);
  DyadicInterval finer = interval_;
  DyadicInterval found = grid_cell(integers(), finer, bits);
  interval_ = std::move(finer);
  return found;
}

Univariate IsolatedRoot::minimal_polynomial() const {
  const std::scoped_lock lock(mutex_);
  if (minimal_.is_zero()) {
    for (flint::Factor& factor : flint::irreducible_factors(integers())) {
      if (has_the_root(factor.base, interval_)) minimal_ = to_univariate(std::move(factor.base));
    }
  }
  return minimal_;
}

int IsolatedRoot::compare(const mpq_class& other) const {
  const DyadicInterval known = interval();
  if (known.is_point()) return sgn(known.lower() - other);
  if (other <= known.lower()) return 1;
  if (other >= known.upper()) return -1;
  return sign_at(integers(), other) * PointEvaluator(integers()).sign(known.low, known.scale);
}

int IsolatedRoot::compare(const IsolatedRoot& other) const {
  if (this == &other) return 0;
  if (const auto order = order_of(interval(), other.interval())) return *order;
  for (long bits = bits_before_gcd / 2;; bits *= 2) {
    const DyadicInterval a = interval(bits);
    const DyadicInterval b = other.interval(bits);
    if (const auto order = order_of(a, b)) return *order;
    // A common root in the overlap is the root of both intervals.
    if (bits == bits_before_gcd &&
        has_the_root(flint::gcd(integers(), other.integers()), overlap(a, b))) {
      return 0;
    }
  }
}

int IsolatedRoot::sign_of(const IntegerPolynomial& p) const {
  if (p.empty()) return 0;
  for (long bits = bits_before_gcd / 2;; bits *= 2) {
    const DyadicInterval known = interval(bits);
    if (known.is_point()) return PointEvaluator(p).sign(known.low, known.scale);
    if (const auto sign = sign_throughout(p, known)) return *sign;
    if (bits == bits_before_gcd && has_the_root(flint::gcd(integers(), p), known)) return 0;
  }
}

Algebraic to_algebraic(const Univariate& polynomial, DyadicInterval interval) {
  if (interval.is_point()) return to_rational(interval.lower());
  const IntegerPolynomial& p = numerator_of(polynomial);
  if (degree(p) == 1) return to_rational(-p[0], p[1]);
  return AlgebraAccess::make(std::make_shared<IsolatedRoot>(polynomial, std::move(interval)));
}

Algebraic to_algebraic(const Univariate& polynomial, double low, double high) {
  return to_algebraic(polynomial, to_interval(low, high));
}

Univariate defining_polynomial(const Algebraic& value) {
  const IsolatedRoot* root = AlgebraAccess::root(value);
  return root != nullptr ? root->polynomial() : value.minimal_polynomial();
}

DyadicInterval interval_of(const Algebraic& value, long bits) {
  if (const IsolatedRoot* root = AlgebraAccess::root(value)) return root->interval(bits);
  const mpq_class exact = to_mpq(AlgebraAccess::rational(value));
  DyadicInterval interval{{}, {}, std::max(bits, 0L)};
  const mpz_class scaled = exact.get_num() << interval.scale;
  mpz_fdiv_q(interval.low.get_mpz_t(), scaled.get_mpz_t(), exact.get_den_mpz_t());
  mpz_cdiv_q(interval.high.get_mpz_t(), scaled.get_mpz_t(), exact.get_den_mpz_t());
  return interval;
}

}  // namespace exact4::detail
