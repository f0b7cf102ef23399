#include <exact4/predicates/polynomial_sign.hpp>

#include <algorithm>
#include <array>
#include <cassert>
#include <utility>

#include <exact4/algebra/detail/access.hpp>
#include <exact4/algebra/roots.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/predicates/detail/polynomial_filter.hpp>

namespace exact4 {
namespace {

using detail::Coefficients;
using detail::Intervals;
using detail::Vertices;

std::array<Rational, 4> to_array(const Point& p) { return {p[0], p[1], p[2], p[3]}; }

Univariate restriction(const Polynomial& polynomial, std::span<const Rational> from,
                       std::span<const Rational> to) {
  std::vector<mpq_class> coefficients(std::max(polynomial.degree(), 0) + 1);
  detail::expand_on_segment<mpq_class>(polynomial, from, to, coefficients);
  return detail::to_univariate(coefficients);
}

SignSequence exact_sequence(const Univariate& in_t) {
  if (in_t.is_zero()) return {{Sign::zero}, {}};
  // Just after t = 0, the lowest term decides.
  const detail::IntegerPolynomial& p = detail::numerator_of(in_t);
  Sign sign = detail::sign_of(sgn(*std::ranges::find_if(p, [](const auto& c) { return c != 0; })));
  SignSequence sequence;
  for (Root& root : real_roots(in_t, 0, 1).list()) {
    if (root.value != 0) {
      sequence.signs.push_back(sign);
      if (root.multiplicity % 2 == 1) sign = -sign;
    }
    sequence.signs.push_back(Sign::zero);
    sequence.zeros.push_back(std::move(root.value));
  }
  if (sequence.zeros.empty() || sequence.zeros.back() != 1) sequence.signs.push_back(sign);
  return sequence;
}

std::optional<Sign> common_sign(const std::vector<mpq_class>& values) {
  const int first = sgn(values.front());
  if (!std::ranges::all_of(values, [&](const auto& v) { return sgn(v) == first; })) return {};
  return detail::sign_of(first);
}

/// `exact` computes the coefficients that the filter has looked at.
template <class Exact>
std::optional<Sign> bernstein_sign(Coefficients filtered, const Exact& exact) {
  if (filtered == Coefficients::undecided) return common_sign(exact());
  std::optional<Sign> sign;
  if (filtered == Coefficients::positive) sign = Sign::positive;
  if (filtered == Coefficients::negative) sign = Sign::negative;
  assert(sign == common_sign(exact()));
  return sign;
}

struct BoxRegion {
  std::vector<RationalInterval> axes;

  std::optional<Sign> sign(const Polynomial& p) const {
    return bernstein_sign(detail::filter_box(p, axes),
                          [&] { return detail::expand_on_box<mpq_class>(p, axes); });
  }

  /// Becomes one half, and returns the other. Only the variables that occur count.
  BoxRegion split(const Polynomial& p) {
    std::size_t widest = 0;
    Rational most = -1;
    for (std::size_t axis = 0; axis < p.variable_count(); ++axis) {
      const Rational width = axes[axis].high - axes[axis].low;
      if (p.degree(axis) > 0 && width > most) widest = axis, most = width;
    }
    BoxRegion other = *this;
    axes[widest].high = other.axes[widest].low = axes[widest].low + most / 2;
    return other;
  }
};

struct SimplexRegion {
  std::vector<std::vector<Rational>> vertices;

  std::optional<Sign> sign(const Polynomial& p) const {
    return bernstein_sign(detail::filter_simplex(p, vertices),
                          [&] { return detail::expand_on_simplex<mpq_class>(p, vertices); });
  }

  SimplexRegion split(const Polynomial& p) {
    std::pair<std::size_t, std::size_t> longest;
    Rational most = -1;
    for (std::size_t i = 0; i < vertices.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        Rational length;
        for (std::size_t axis = 0; axis < p.variable_count(); ++axis) {
          const Rational step = vertices[i][axis] - vertices[j][axis];
          if (p.degree(axis) > 0) length += step * step;
        }
        if (length > most) longest = {i, j}, most = length;
      }
    }
    const auto [i, j] = longest;
    SimplexRegion other = *this;
    for (std::size_t axis = 0; axis < vertices[i].size(); ++axis) {
      vertices[i][axis] = other.vertices[j][axis] = (vertices[i][axis] + vertices[j][axis]) / 2;
    }
    return other;
  }
};

// The halves share points, so if each has a sign, it is the same one.
template <class Region>
std::optional<Sign> sign_over(const Polynomial& polynomial, Region region, int depth) {
  if (depth < 0 || depth > 24) throw ArgumentError("the depth must be from 0 to 24");
  const std::optional<Sign> sign = region.sign(polynomial);
  if (sign || depth == 0) return sign;
  Region other = region.split(polynomial);
  if (!sign_over(polynomial, std::move(other), depth - 1)) return std::nullopt;
  return sign_over(polynomial, std::move(region), depth - 1);
}

}  // namespace

Sign sign_at(const Polynomial& polynomial, const Point& point) {
  return sign_at(polynomial, to_array(point));
}

Sign sign_at(const Polynomial& polynomial, std::span<const Rational> point) {
  detail::require_coordinates(polynomial, point.size());
  const std::optional<Sign> sign = detail::filter_sign_at(polynomial, point);
  assert(!sign || sign == polynomial(point).sign());
  return sign ? *sign : polynomial(point).sign();
}

SignSequence signs_along(const Polynomial& polynomial, const Point& from, const Point& to) {
  return signs_along(polynomial, to_array(from), to_array(to));
}

SignSequence signs_along(const Polynomial& polynomial, std::span<const Rational> from,
                         std::span<const Rational> to) {
  if (from.size() != to.size()) throw ArgumentError("the ends of a segment differ in dimension");
  detail::require_coordinates(polynomial, from.size());
  const auto roots = detail::filter_signs_along(polynomial, from, to);
  if (!roots) return exact_sequence(restriction(polynomial, from, to));

  SignSequence sequence{{roots->first_sign}, {}};
  const Univariate in_t = roots->count > 0 ? restriction(polynomial, from, to) : Univariate();
  for (int i = 0; i < roots->count; ++i) {
    const detail::Bracket& bracket = roots->brackets[i];
    sequence.signs.insert(sequence.signs.end(), {Sign::zero, -bracket.sign_at_low});
    sequence.zeros.push_back(detail::to_algebraic(in_t, bracket.low, bracket.high));
  }
  assert(sequence.signs == exact_sequence(restriction(polynomial, from, to)).signs);
  return sequence;
}

std::optional<Sign> sign_over_box(const Polynomial& polynomial, Intervals box, int depth) {
  detail::require_box(polynomial, box);
  return sign_over(polynomial, BoxRegion{{box.begin(), box.end()}}, depth);
}

std::optional<Sign> sign_over_simplex(const Polynomial& polynomial, Vertices vertices, int depth) {
  detail::require_simplex(polynomial, vertices);
  return sign_over(polynomial, SimplexRegion{{vertices.begin(), vertices.end()}}, depth);
}

std::optional<Sign> sign_over_simplex(const Polynomial& polynomial, const Shape& simplex,
                                      int depth) {
  return sign_over_simplex(polynomial, detail::vertices_of(simplex), depth);
}

}  // namespace exact4
