#pragma once

#include <array>
#include <cstdint>

#include <exact4/predicates/detail/generators.hpp>
#include <exact4/predicates/detail/minors.hpp>

namespace exact4::detail {

/// Bit i stands for the i-th column added.
using Columns = std::uint32_t;

/// The linear dependences among the homogeneous generators of two shapes, the second's negated.
/// The shapes meet exactly if some dependence gives a point a positive weight and no point or ray
/// a negative one.
///
/// This is linear programming by the least-index criss-cross rule, which needs only the signs of
/// minors of the input. So nothing is constructed, every step is filtered, and degenerate input is
/// no special case: columns that span too little are projected onto axes that keep their rank.
class Dependences {
 public:
  explicit Dependences(int dimension) : minors_(dimension), dimension_(dimension) {}

  /// Adds a shape's generators, and returns the columns of those that are points.
  Columns add_shape(const ShapeView& shape, bool negated);
  /// Adds one point. With `any_weight`, its weight may be negative too.
  Columns add_point(const PointView& point, bool negated, bool any_weight = false);

  /// Whether the columns are linearly independent.
  bool independent();

  /// Whether some admissible dependence gives one of `targets` a positive weight. The caller knows
  /// that it would then give one of `partners` a positive weight too, which ends the search early.
  bool admits(Columns targets, Columns partners);

  /// After admits({column 0}, ...) has succeeded, and with that column's weight fixed at 1: moves
  /// to a dependence in which column 1, a non-zero line, has its least weight (`goal` negative) or
  /// its greatest. Returns false if there is no such extreme.
  bool optimise(Sign goal);
  /// The weight of column 1 in the present dependence, with a positive denominator.
  void objective(mpz_class& numerator, mpz_class& denominator);
  /// The points and rays that have a positive weight in the present dependence, bar its target.
  Columns support() const { return support_; }
  /// Whether the basis leaves only the target out, so that the dependence is the only one.
  bool is_unique() const { return (all() & ~basis_) == 1; }

  bool needed_integers() const { return minors_.width() != IntegerWidth::not_needed_yet; }

 private:
  static constexpr int none = -1;

  Columns all() const { return (Columns{1} << count_) - 1; }
  Columns add_column(Difference source, Role role, bool negated);
  Sign describe(Columns columns, Minor& minor) const;
  Sign sign(Columns columns);
  bool try_basis(Columns columns, bool exactly);
  void find_basis();
  Sign effect(int basic, int outside);
  void pivot(int basic, int outside, Sign effect_sign);
  int first_violated(int target, Columns rows);
  bool repair(int basic, Columns candidates, Columns& opposed);
  int choose_target(Columns targets, Columns& alive);

  Minors minors_;
  int dimension_;
  int count_ = 0;
  std::array<Difference, Minors::max_points> sources_;  // For a point, `minus` is unused.
  Columns points_ = 0;
  Columns free_ = 0;
  Columns negated_ = 0;

  Minor projection_;  // Its axes, with the homogeneous one, keep the rank of the columns.
  Columns basis_ = 0;
  Sign basis_sign_ = Sign::zero;
  Columns support_ = 0;
};

}  // namespace exact4::detail
