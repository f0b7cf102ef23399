#include <exact4/predicates/detail/polynomial_filter.hpp>

#include <algorithm>
#include <array>
#include <vector>

#include <exact4/kernel/detail/short_array.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>

namespace exact4::detail {
namespace {

Coefficients classify(const std::vector<Ball>& coefficients) {
  SignChanges changes;
  for (const Ball& coefficient : coefficients) changes.add(coefficient.sign());
  if (changes.least() > 0) return Coefficients::mixed;
  if (!changes.is_certain()) return Coefficients::undecided;
  return coefficients.front().centre > 0 ? Coefficients::positive : Coefficients::negative;
}

}  // namespace

std::optional<Sign> filter_sign_at(const Polynomial& polynomial, std::span<const Rational> point) {
  if (polynomial.degree() > max_expanded_degree) return std::nullopt;
  const DefaultFloatMode mode;
  ShortArray<Ball, 16> scratch(point.size() + 1);
  const std::span<Ball> coordinates = scratch.values();
  coordinates[0] = {1, 0};
  for (std::size_t i = 0; i < point.size(); ++i) {
    coordinates[i + 1] = ball_around(point[i].to_double(), point[i].is_double());
  }
  Ball value;
  substitute_forms<Ball>(polynomial, coordinates, 1, {&value, 1});
  return value.sign();
}

std::optional<FilteredRoots> filter_signs_along(const Polynomial& polynomial,
                                                std::span<const Rational> from,
                                                std::span<const Rational> to) {
  if (polynomial.degree() > max_filtered_degree) return std::nullopt;
  const DefaultFloatMode mode;
  std::array<Ball, max_filtered_degree + 1> room;
  const std::span<Ball> in_t(room.data(), std::max(polynomial.degree(), 0) + 1);
  expand_on_segment(polynomial, from, to, in_t);
  std::optional<FilteredRoots> roots = filter_roots(in_t, 0, 1);
  for (int i = 0; roots && i < roots->count; ++i) {
    roots->brackets[i] = narrow_bracket(in_t, roots->brackets[i]);
  }
  return roots;
}

Coefficients filter_box(const Polynomial& polynomial, Intervals box) {
  const DefaultFloatMode mode;
  return classify(expand_on_box<Ball>(polynomial, box));
}

Coefficients filter_simplex(const Polynomial& polynomial, Vertices vertices) {
  const DefaultFloatMode mode;
  return classify(expand_on_simplex<Ball>(polynomial, vertices));
}

}  // namespace exact4::detail
