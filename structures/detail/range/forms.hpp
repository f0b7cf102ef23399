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

struct InequalityForm {
  const Support& support;
  /// If so, the columns are coefficients of ranges, and `coefficients` the monomials of a point.
  /// Otherwise the columns are coordinates of points, and `coefficients` those of a range.
  bool is_linear;
  const double* coefficients;
  /// They, with any anchor's, are at most these in magnitude.
  const double* sizes;
  /// If not null, the same two as quadrics.
  const Quadric* quadric = nullptr;
  const Quadric* quadric_sizes = nullptr;
};

/// Boxes are laid out as in a node, and only the first `lanes` are sure to be judged. `anchor`, if
/// not null, is an interval to add. Sets `error` to what rounding can do to the value at any point
/// of them.
multilevel::Signs signs_on_boxes(const InequalityForm& form, const double* boxes,
                                 const double* anchor, std::size_t lanes, double& error);

/// Leaves are `stride` apart.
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

/// Both steps in one, for a quadric and the `wanted` ones of 16 full nodes of height 1. `error` is
/// that of their own boxes.
SignCounts count_signs(const InequalityForm& on_boxes, const InequalityForm& on_points,
                       const multilevel::Columns& columns, const double* nodes,
                       const double* leaves, unsigned wanted, double error);

}  // namespace exact4::detail
