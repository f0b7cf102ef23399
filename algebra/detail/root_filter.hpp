#pragma once

#include <array>
#include <optional>
#include <span>

#include <exact4/kernel/numbers/detail/ball.hpp>

// Real roots in doubles, without allocation. Coefficients are balls, the constant term first, and
// an answer holds for every polynomial within them. The caller holds a DefaultFloatMode.
namespace exact4::detail {

inline constexpr int max_filtered_degree = 8;

/// An open interval with one root, which is simple.
struct Bracket {
  double low;
  double high;
  Sign sign_at_low;  // The sign at `high` is the opposite.
};

struct FilteredRoots {
  Sign first_sign;  // At the low end of the interval searched.
  int count;
  std::array<Bracket, max_filtered_degree> brackets;  // Ascending; neighbours may share an end.
};

/// All roots in [low, high], where low <= high. The leading coefficients may be zero. Undecided for
/// a root that is multiple, nearly so or at an end, for the zero polynomial, on overflow, and for
/// a degree above max_filtered_degree.
std::optional<FilteredRoots> filter_roots(std::span<const Ball> p, double low, double high);

/// Shrinks a bracket about as far as doubles can certify. The degree may be any.
Bracket narrow_bracket(std::span<const Ball> p, Bracket bracket);

Ball evaluate(std::span<const Ball> p, double x);

}  // namespace exact4::detail
