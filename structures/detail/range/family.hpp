#pragma once

#include <span>
#include <string>
#include <vector>

#include <exact4/kernel/detail/view.hpp>
#include <exact4/structures/range.hpp>

// Ranges with one formula and the same monomials differ only in their coefficients, which are their
// degrees of freedom. Each polynomial is then linear in those, and linear in the monomials' values.
namespace exact4::detail {

/// The variables of a monomial, ascending, each as often as its exponent: x^2 z is {0, 0, 2}. A
/// string keeps short ones off the heap.
using Monomial = std::string;

/// Numbers outside these bounds, bar zero, are left to exact arithmetic, and so are higher degrees.
inline constexpr double least_coefficient = 0x1p-500;
inline constexpr double greatest_coefficient = 0x1p1000;
inline constexpr int greatest_filtered_degree = 64;

/// The monomials of one inequality.
struct Support {
  /// By descending degree, and then ascending.
  std::vector<Monomial> monomials;
  /// The place of the first one among all of the family's.
  std::size_t first = 0;
  /// One more than the last variable.
  std::size_t variables = 0;

  std::size_t degree() const { return monomials[0].size(); }
};

struct Family {
  /// The least family with these members, which must have one family_key().
  explicit Family(std::span<const Range* const> members);

  /// Writes `terms` numbers: for each polynomial, a positive multiple of its coefficients, rounded
  /// twice, or zeros if they are out of bounds. Returns false if the range is not of this family.
  bool write_coefficients(const Range& range, double* coefficients) const;
  /// Writes the values of a support's monomials, or zeros if any is out of bounds.
  static void write_monomials(const Support& support, const PointView& point, double* values);

  /// The formula, and the depth of the stack that evaluates it.
  std::vector<unsigned char> steps;
  std::size_t depth = 0;
  std::vector<Support> supports;
  std::size_t terms = 0;
};

/// Equal for ranges that are best kept in one family: those with one formula and the same degrees,
/// and, where a polynomial could have many terms, the same monomials.
std::string family_key(const Range& range);

/// The positions of the ranges, grouped by family_key() in the order of their first members.
std::vector<std::vector<std::uint32_t>> group_by_family(std::span<const Range> ranges);

}  // namespace exact4::detail
