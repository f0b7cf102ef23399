#include <exact4/algebra/roots.hpp>

#include <algorithm>
#include <array>
#include <optional>

#include <exact4/algebra/detail/access.hpp>
#include <exact4/algebra/detail/flint/univariate.hpp>
#include <exact4/algebra/detail/root_filter.hpp>
#include <exact4/algebra/detail/roots/scaled_double.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>

namespace exact4 {
namespace {

using detail::DyadicInterval;
using detail::IntegerPolynomial;
using detail::numerator_of;

struct Found {
  Univariate factor;  // The root is a simple one of this.
  DyadicInterval interval;
  int multiplicity;
  DyadicInterval cell{};
};

/// Doubles on both sides of all real roots, if such exist with room to spare.
std::optional<std::array<double, 2>> search_range(const IntegerPolynomial& p) {
  std::array<double, 2> ends{};
  for (const int side : {-1, 1}) {
    const long exponent = detail::root_bound_exponent(p, side).value_or(0);
    if (std::abs(exponent) > 500) return std::nullopt;
    ends[side > 0 ? 1 : 0] = side * detail::power_of_two(exponent);
  }
  return ends;
}

/// Success shows that the roots are simple, so no gcd is needed.
std::optional<std::vector<Found>> find_by_filter(const Univariate& polynomial,
                                                 const RationalInterval* range) {
  const IntegerPolynomial& p = numerator_of(polynomial);
  if (detail::degree(p) > detail::max_filtered_degree) return std::nullopt;
  const detail::DefaultFloatMode mode;
  const auto ends = range != nullptr && range->low.is_double() && range->high.is_double()
                        ? std::array{range->low.to_double(), range->high.to_double()}
                        : search_range(p);
  if (!ends) return std::nullopt;
  std::array<detail::Ball, detail::max_filtered_degree + 1> storage;
  const std::span balls(storage.data(), p.size());
  detail::to_balls(p, balls);
  const auto roots = detail::filter_roots(balls, ends->front(), ends->back());
  if (!roots) return std::nullopt;
  std::vector<Found> found;
  found.reserve(roots->count);
  for (int i = 0; i < roots->count; ++i) {
    const detail::Bracket bracket = detail::narrow_bracket(balls, roots->brackets[i]);
    found.push_back({polynomial, detail::to_interval(bracket.low, bracket.high), 1});
  }
  return found;
}

/// In no order, and perhaps with some that lie outside the range.
std::vector<Found> find_roots(const Univariate& polynomial, const RationalInterval* range) {
  if (auto found = find_by_filter(polynomial, range)) return std::move(*found);
  std::optional<detail::MpqInterval> exact_range;
  if (range != nullptr) exact_range = {detail::to_mpq(range->low), detail::to_mpq(range->high)};
  std::vector<Found> found;
  for (auto& [base, multiplicity] : detail::flint::square_free_factors(numerator_of(polynomial))) {
    std::vector<DyadicInterval> intervals = detail::isolate_roots(base, exact_range);
    const Univariate factor = detail::to_univariate(std::move(base));
    for (DyadicInterval& root : intervals) found.push_back({factor, std::move(root), multiplicity});
  }
  return found;
}

RootSet<Root> roots_in(const Univariate& polynomial, const RationalInterval* range) {
  if (polynomial.is_zero()) return RootSet<Root>::everything();
  std::vector<Root> roots;
  for (Found& found : find_roots(polynomial, range)) {
    Algebraic value = detail::to_algebraic(found.factor, std::move(found.interval));
    if (range != nullptr && (value < range->low || value > range->high)) continue;
    roots.push_back({std::move(value), found.multiplicity});
  }
  std::ranges::sort(roots, {}, &Root::value);
  return RootSet<Root>(std::move(roots));
}

void set_cell(Found& root, long bits) {
  root.cell = detail::grid_cell(numerator_of(root.factor), root.interval, bits);
}

/// Sorts the roots, and shrinks the cells that meet until none do.
void separate(std::vector<Found>& roots) {
  for (long extra_bits = 1;; extra_bits *= 2) {
    std::ranges::sort(roots, [](const Found& a, const Found& b) {
      return detail::compare_dyadic(a.cell.low, a.cell.scale, b.cell.low, b.cell.scale) < 0;
    });
    bool any_met = false;
    bool meets_previous = false;
    for (std::size_t i = 0; i < roots.size(); ++i) {
      const DyadicInterval& cell = roots[i].cell;
      const bool meets_next = i + 1 < roots.size() &&
                              detail::compare_dyadic(cell.high, cell.scale, roots[i + 1].cell.low,
                                                     roots[i + 1].cell.scale) >= 0;
      if (meets_previous || meets_next) set_cell(roots[i], cell.scale + extra_bits);
      meets_previous = meets_next;
      any_met |= meets_next;
    }
    if (!any_met) return;
  }
}

}  // namespace

RootSet<Root> real_roots(const Univariate& polynomial) { return roots_in(polynomial, nullptr); }

RootSet<Root> real_roots(const Univariate& polynomial, const Rational& low, const Rational& high) {
  if (low > high) {
    throw ArgumentError("[" + low.to_string() + ", " + high.to_string() + "] is not an interval");
  }
  const RationalInterval range{low, high};
  return roots_in(polynomial, &range);
}

RootSet<RootEnclosure> enclose_roots(const Univariate& polynomial, int bits) {
  detail::require_precision(bits);
  if (polynomial.is_zero()) return RootSet<RootEnclosure>::everything();
  std::vector<Found> roots = find_roots(polynomial, nullptr);
  for (Found& root : roots) set_cell(root, bits);
  separate(roots);
  std::vector<RootEnclosure> enclosures;
  enclosures.reserve(roots.size());
  for (const Found& root : roots) {
    enclosures.push_back({detail::to_rational(root.cell.lower()),
                          detail::to_rational(root.cell.upper()), root.multiplicity});
  }
  return RootSet<RootEnclosure>(std::move(enclosures));
}

}  // namespace exact4
