#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include <exact4/algebra/polynomial.hpp>

namespace exact4 {
namespace detail {
struct RangeAccess;
}

enum class Relation { less, less_equal, equal, not_equal, greater_equal, greater };

/// A semi-algebraic set: a formula of polynomial inequalities. parse_range() reads one.
class Range {
 public:
  /// The points where the polynomial has this relation to 0.
  Range(Polynomial polynomial, Relation relation);

  /// One more than the last variable that occurs.
  std::size_t variable_count() const noexcept;
  /// Throws ArgumentError if a variable that occurs has no coordinate.
  bool contains(std::span<const Rational> point) const;

  /// Intersection, union and complement.
  friend Range operator&(Range left, const Range& right);
  friend Range operator|(Range left, const Range& right);
  friend Range operator~(Range range);

 private:
  friend struct detail::RangeAccess;

  std::vector<Polynomial> polynomials_;
  std::vector<unsigned char> steps_;
};

}  // namespace exact4
