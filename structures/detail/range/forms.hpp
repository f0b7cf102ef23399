#pragma once

#include <array>
#include <cstddef>

#include <exact4/structures/detail/multilevel/conditions.hpp>
#include <exact4/structures/detail/range/family.hpp>

// Signs of one inequality's polynomial on 16 boxes, or on the objects of 16 leaves.
namespace exact4::detail {

/// A polynomial of degree 2 in at most four variables, which has kernels of its own. Entry (u, v),
/// for u <= v, belongs to the product of those variables, and the last row and column to the
/// factor 1.
struct Quadric {
  static constexpr std::size_t one = 4;

  static bool suits(const Support& support) {
    return support.degree() == 2 && support.variables >= 2 && support.variables <= one;
  }
  Quadric() = default;
  Quadric(const Support& support, const double* coefficients);

  std::array<std::array<double, one + 1>, one + 1> entries{};
};

/// One inequality's polynomial as a function of a row, with the other side of the pair fixed.
struct InequalityForm {
  const Support& support;
  /// If so, the columns are coefficients of ranges, and `coefficients` the monomials of a point.
  /// Otherwise the columns are coordinates of points, and `coefficients` those of a range.
  bool is_linear;
  const double* coefficients;
  /// For each coefficient, a number whose magnitude is at least the query's plus the anchor's. The
  /// margin for rounding is measured by these.
  const double* sizes;
  /// If not null, `coefficients` and `sizes` as quadrics.
  const Quadric* quadric = nullptr;
  const Quadric* quadric_sizes = nullptr;
};

/// The signs proved on boxes that are laid out as in a node; only the first `lanes` are sure to be
/// judged. `anchor`, if not null, holds intervals to add to the values. Sets `error` to a bound on
/// the rounding of the value at any point in the boxes, for signs_on_leaves().
multilevel::Signs signs_on_boxes(const InequalityForm& form, const double* boxes,
                                 const double* anchor, std::size_t lanes, double& error);

/// The signs of the values that exceed `error`, on the `wanted` leaves, which are `stride` apart.
void signs_on_leaves(const InequalityForm& form, const double* leaves, std::size_t stride,
                     unsigned wanted, double error, multilevel::LeafBits& positive,
                     multilevel::LeafBits& negative);

/// Of the points below some nodes: how many have each sign for sure, and how many were tested
/// singly.
struct SignCounts {
  std::size_t nodes = 0;
  std::size_t positive = 0;
  std::size_t negative = 0;
  std::size_t filtered = 0;
};

/// Both of the above in one pass, for a quadric and the `wanted` ones of 16 full nodes of height 1.
/// `error` is what signs_on_boxes() gave for their parent.
SignCounts count_signs(const InequalityForm& on_boxes, const InequalityForm& on_points,
                       const multilevel::Columns& columns, const double* nodes,
                       const double* leaves, unsigned wanted, double error);

}  // namespace exact4::detail
