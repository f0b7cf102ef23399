#include <exact4/predicates/detail/ccd/cubic.hpp>

#include <algorithm>
#include <bit>

#include <exact4/algebra/detail/access.hpp>
#include <exact4/kernel/numbers/detail/double_bits.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/predicates/detail/ccd/root_guess.hpp>

namespace exact4::detail {
namespace {

int sign_at(const Cubic& p, const DyadicTime& time) {
  const int degree = p.degree();
  if (degree <= 0 || time.numerator.is_zero()) return p.terms[0].sign();
  std::array<StackInteger, 3> steps;
  const StackInteger* value = &p.terms[degree];
  for (int power = degree - 1; power >= 0; --power) {
    StackInteger& next = steps[power];
    if (time.shift == 0) {  // The time is 1.
      next.set_sum(*value, p.terms[power]);
    } else {
      next.set_shifted(p.terms[power], time.shift * (degree - power));
      next.add_product(*value, time.numerator);
    }
    value = &next;
  }
  return value->sign();
}

/// Sets `result` to (left + right) or (left - right) over 2^shift, and returns that shift.
unsigned long combine(const DyadicTime& left, const DyadicTime& right, bool subtracts,
                      StackInteger& result) {
  const unsigned long shift = std::max(left.shift, right.shift);
  StackInteger other;
  result.set_shifted(left.numerator, shift - left.shift);
  other.set_shifted(right.numerator, shift - right.shift);
  if (subtracts) other.negate();
  result.set_sum(result, other);
  return shift;
}

bool is_before(const DyadicTime& left, const DyadicTime& right) {
  StackInteger difference;
  combine(left, right, true, difference);
  return difference.sign() < 0;
}

DyadicTime midpoint(const DyadicTime& left, const DyadicTime& right) {
  DyadicTime middle(0);
  middle.shift = combine(left, right, false, middle.numerator) + 1;
  return middle;
}

/// Makes `p` a positive multiple of its remainder, and `quotient` some multiple of the quotient.
void reduce(Cubic& p, const Cubic& divisor, Cubic* quotient = nullptr) {
  const int degree = divisor.degree();
  const StackInteger& lead = divisor.terms[degree];
  const bool is_negative = lead.sign() < 0;
  StackInteger term;
  for (int top = p.degree(); top >= degree; top = p.degree()) {
    const int offset = top - degree;
    for (int power = 0; power < top; ++power) {
      term.set_product(p.terms[power], lead);
      if (power >= offset) term.add_product(p.terms[top], divisor.terms[power - offset], true);
      if (is_negative) term.negate();
      p.terms[power] = term;
    }
    if (quotient != nullptr) {
      for (StackInteger& earlier : quotient->terms) {
        term.set_product(earlier, lead);
        if (is_negative) term.negate();
        earlier = term;
      }
      quotient->terms[offset] = p.terms[top];
    }
    p.terms[top].set_zero();
  }
}

/// The signed remainder sequence of p and q, where q is of lower degree and not zero. Between two
/// times that are not roots of p, it loses as many sign changes as q / p has poles that go from
/// minus to plus infinity, less those that go the other way.
class Remainders {
 public:
  Remainders(const Cubic& p, const Cubic& q) : members_{&p, &q} {
    for (Cubic& next : storage_) {
      if (last().degree() == 0) break;
      next = *members_[size_ - 2];
      reduce(next, last());
      if (next.degree() < 0) break;
      for (StackInteger& term : next.terms) term.negate();
      members_[size_++] = &next;
    }
  }

  /// The greatest common divisor.
  const Cubic& last() const { return *members_[size_ - 1]; }

  /// `sign` is that of p at the time, which the caller knows.
  int changes_at(const DyadicTime& time, int sign) const {
    int changes = 0;
    for (std::size_t i = 1; i < size_; ++i) {
      if (sign_at(*members_[i], time) != -sign) continue;
      sign = -sign;
      ++changes;
    }
    return changes;
  }

 private:
  std::array<Cubic, 2> storage_;
  std::array<const Cubic*, 4> members_;
  std::size_t size_ = 2;
};

/// Descartes' bound on the number of roots in (0, 1), which is exact if it is 0 or 1.
int root_bound(Cubic p) {
  const int degree = p.degree();
  int changes = 0;
  int sign = 0;
  for (int end = degree; end >= 0; --end) {
    for (int i = 1; i <= end; ++i) p.terms[i].set_sum(p.terms[i], p.terms[i - 1]);
    if (p.terms[end].is_zero()) continue;
    changes += static_cast<int>(p.terms[end].sign() == -sign);
    sign = p.terms[end].sign();
  }
  return changes;
}

struct SturmEnd {
  const DyadicTime& time;
  int changes;
};

/// Bisects with a loop wherever the roots stay together, as they can for millions of steps.
bool visit_between(const Cubic& p, const Remainders& sturm, SturmEnd from, SturmEnd to,
                   const RootVisitor& visit) {
  if (from.changes == to.changes) return false;
  DyadicTime low = from.time;
  DyadicTime high = to.time;
  if (from.changes - to.changes == 1) return visit(CubicRoot(p, low, high));
  while (true) {
    DyadicTime middle = midpoint(low, high);
    int sign = 0;
    while ((sign = sign_at(p, middle)) == 0) middle = midpoint(low, middle);
    const int changes = sturm.changes_at(middle, sign);
    if (changes != from.changes && changes != to.changes) {
      return visit_between(p, sturm, {low, from.changes}, {middle, changes}, visit) ||
             visit_between(p, sturm, {middle, changes}, {high, to.changes}, visit);
    }
    (changes == from.changes ? low : high) = middle;
  }
}

/// Neither 0 nor 1 may be a root.
bool visit_inner_roots(const Cubic& p, const DyadicTime& zero, const DyadicTime& one,
                       const RootVisitor& visit) {
  const int bound = root_bound(p);
  if (bound <= 1) return bound == 1 && visit(CubicRoot(p, zero, one));
  Cubic derivative;
  StackInteger factor;
  for (int power = 1; power <= 3; ++power) {
    factor.set(power);
    derivative.terms[power - 1].set_product(p.terms[power], factor);
  }
  const Remainders sturm(p, derivative);
  if (sturm.last().degree() > 0) {
    Cubic rest = p;
    Cubic square_free;
    reduce(rest, sturm.last(), &square_free);
    return visit_inner_roots(square_free, zero, one, visit);
  }
  const auto end = [&](const DyadicTime& time) {
    return SturmEnd{time, sturm.changes_at(time, sign_at(p, time))};
  };
  return visit_between(p, sturm, end(zero), end(one), visit);
}

Rational to_rational(const DyadicTime& time) {
  return detail::to_rational(time.numerator.to_mpz(), mpz_class(1) << time.shift);
}

}  // namespace

void Cubic::set_sum(const Cubic& left, const Cubic& right) {
  for (std::size_t i = 0; i < 4; ++i) terms[i].set_sum(left.terms[i], right.terms[i]);
}

void Cubic::set_difference(const Cubic& left, const Cubic& right) {
  for (std::size_t i = 0; i < 4; ++i) terms[i].set_difference(left.terms[i], right.terms[i]);
}

void Cubic::add_product(const Cubic& left, const Cubic& right, bool subtracts) {
  const int left_degree = left.degree();
  const int right_degree = right.degree();
  for (int i = 0; i <= left_degree; ++i) {
    for (int j = 0; j <= right_degree; ++j) {
      terms[i + j].add_product(left.terms[i], right.terms[j], subtracts);
    }
  }
}

Univariate Cubic::to_univariate() const {
  IntegerPolynomial p;
  for (const StackInteger& term : terms) p.push_back(term.to_mpz());
  return detail::to_univariate(std::move(p));
}

DyadicTime::DyadicTime(double time) {
  const auto [mantissa, exponent] = decode(time);
  if (mantissa == 0) return;
  const int zeros = std::countr_zero(static_cast<std::uint64_t>(mantissa));
  numerator.set(mantissa >> zeros);
  shift = static_cast<unsigned long>(-exponent - zeros);
}

CubicRoot::CubicRoot(const Cubic& polynomial, const DyadicTime& low, const DyadicTime& high)
    : polynomial_(&polynomial), low_(low), high_(high), sign_at_high_(sign_at(polynomial, high)) {}

int CubicRoot::sign_of(const Cubic& other) const {
  if (polynomial_ == nullptr) return sign_at(other, low_);
  Cubic rest = other;
  reduce(rest, *polynomial_);
  if (rest.degree() <= 0) return rest.terms[0].sign();
  // The root is the only pole of rest / polynomial here, unless rest vanishes at it.
  const Remainders sequence(*polynomial_, rest);
  return sign_at_high_ *
         (sequence.changes_at(low_, -sign_at_high_) - sequence.changes_at(high_, sign_at_high_));
}

bool CubicRoot::is_at_least(double time) const {
  const DyadicTime exact(time);
  if (!is_before(exact, high_)) return false;
  return !is_before(low_, exact) || sign_at(*polynomial_, exact) != sign_at_high_;
}

double CubicRoot::guess() const {
  long bits = 0;
  for (const StackInteger& term : polynomial_->terms) bits = std::max(bits, term.bit_length());
  std::array<double, 4> p;
  for (std::size_t i = 0; i < 4; ++i) p[i] = polynomial_->terms[i].scaled_down(bits);
  const auto nearly = [](const DyadicTime& time) {
    return time.numerator.scaled_down(static_cast<long>(time.shift));
  };
  return guess_root(p, nearly(low_), nearly(high_), sign_at_high_ > 0).root;
}

double CubicRoot::rounded_down() const {
  if (polynomial_ == nullptr) return low_.numerator.is_zero() ? 0 : 1;
  // Gallops away from the guess and then bisects, on the bits, which order as the doubles do.
  std::int64_t below = 0;
  std::int64_t above = order_key(1.0);
  std::int64_t probe = order_key(guess());
  for (std::int64_t stride = 1; above - below > 1; stride = std::min(2 * stride, above)) {
    if (probe <= below || probe >= above) probe = below + (above - below) / 2;
    if (is_at_least(std::bit_cast<double>(probe))) {
      below = probe;
      probe += stride;
    } else {
      above = probe;
      probe -= stride;
    }
  }
  return std::bit_cast<double>(below);
}

Algebraic CubicRoot::to_algebraic() const {
  if (polynomial_ == nullptr) return to_rational(low_);
  return {polynomial_->to_univariate(), to_rational(low_), to_rational(high_)};
}

bool visit_roots(const Cubic& polynomial, const RootVisitor& visit) {
  const DyadicTime zero(0);
  const DyadicTime one(1);
  const bool ends_at_root = sign_at(polynomial, one) == 0;
  if (!polynomial.terms[0].is_zero() && !ends_at_root) {
    return visit_inner_roots(polynomial, zero, one, visit);
  }
  if (polynomial.terms[0].is_zero() && visit(CubicRoot(zero))) return true;
  Cubic p = polynomial;
  while (p.terms[0].is_zero()) {  // Divides by t.
    std::copy(p.terms.begin() + 1, p.terms.end(), p.terms.begin());
    p.terms[3].set_zero();
  }
  while (sign_at(p, one) == 0) {  // Divides by 1 - t.
    for (std::size_t i = 1; i < 4; ++i) p.terms[i].set_sum(p.terms[i], p.terms[i - 1]);
  }
  return visit_inner_roots(p, zero, one, visit) || (ends_at_root && visit(CubicRoot(one)));
}

}  // namespace exact4::detail
