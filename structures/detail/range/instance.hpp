#pragma once

#include <optional>
#include <span>
#include <vector>

#include <exact4/structures/detail/multilevel/conditions.hpp>
#include <exact4/structures/detail/range/forms.hpp>
#include <exact4/structures/detail/search.hpp>

// Semi-algebraic range searching and point enclosure (Theorem 2.2 of the paper), as an instance of
// the multi-level structure. ../multilevel/multilevel.hpp has that structure and its terms.
//
// Problem. A *range* is a Boolean formula over polynomial inequalities. Find the points in a query
// range, or the ranges that contain a query point.
//
// Terms. Ranges with one formula and a common list of monomials for each inequality, its *support*,
// are a *family*. They differ only in their coefficients, so each is a point of one space. A *form*
// is one inequality's polynomial with either the range or the point fixed: a polynomial in the
// point, or a linear function of the coefficients.
//
// Method. Each inequality is a level. The row of a point, or its key if it is the query, is its
// coordinates; that of a range is its coefficients.
// 1. Bound each form over a box of rows or keys: by Taylor's theorem if the box holds points, and
//    as a linear function if it holds ranges.
// 2. Evaluate the formula on the proved signs, in three-valued logic. The box is a hit, a miss or
//    open.
// 3. At a leaf, do the same with the forms' values. Test the pairs that stay open exactly.
//
// Exactness rests on these:
// - Only strict signs are proved, by a margin that covers all rounding, that of rational input
//   included. So equations and points on a boundary are decided exactly.
// - The margin is relative, so nothing may overflow or underflow. Numbers that could are replaced
//   by zeros, or give an infinite margin, and either way prove nothing.
// - A range has a key, and so enters a cell, only if it is of the family for which the cells were
//   built.
// How ranges are grouped into families, and the weights of the keys, decide only speed.
//
// Files.
//   formula.hpp             formulas, and their evaluation in three-valued logic
//   family.*                families, and the coefficients of ranges and monomials of points as
//                           doubles
//   forms.*                 the signs of a form on boxes and on leaves, in vector code
//   bounds-inl.hpp          the bounds over boxes, and the margin for rounding
//   instance.*              the objects and the queries, as the structure needs them
namespace exact4::detail {

class RangeConditions final : public multilevel::Conditions<double> {
 public:
  /// Points, with cells for the ranges of a family if there is one. All arguments are borrowed.
  RangeConditions(const ShapeList& points, const Family* family);
  /// The ranges with the given ids, which are of this family.
  RangeConditions(std::span<const Range> ranges, std::span<const Id> members, const Family& family);

  void classify(const multilevel::KeyBox& region,
                std::span<multilevel::Conflict> conflicts) const override;
  double value(std::size_t level, const double* columns, const double* coefficients) const override;

 private:
  void weigh_coefficients();

  const Family* family_;
  bool holds_ranges_;
  ShapeList points_;
};

/// A range amid points, or a point amid ranges, and its answer so far.
class RangeProbe final : public multilevel::Probe<double> {
 public:
  /// If the range is not of the `usual` family, or that is null, it gets one of its own, and no
  /// key.
  void set_range(const Range& range, const ShapeList& points, const Family* usual);
  /// Hits add to those found in earlier families, as each family has a structure of its own.
  void set_point(const ShapeView& point, std::span<const Range> ranges, const Family& family);
  /// Until this is called, the probe is only a sample: it counts its work, and makes no exact test.
  void set_goal(Goal goal);

  void set_anchor(std::span<const double> anchor) override;
  void judge_node(const multilevel::Columns& columns, const double* node, multilevel::Known known,
                  multilevel::NodeVerdict& verdict, std::vector<double>& errors) const override;
  void judge_leaves(const multilevel::Columns& columns, const double* leaves,
                    multilevel::Lanes wanted, multilevel::Known known,
                    const std::vector<double>& errors,
                    multilevel::LeafVerdicts& verdicts) const override;
  std::optional<std::size_t> count_below(const multilevel::Columns& columns, const double* children,
                                         const double* leaves, multilevel::Lanes wanted,
                                         const std::vector<double>& errors) override;
  void accept(std::span<const Id> ids) override { ids_.insert(ids_.end(), ids.begin(), ids.end()); }
  void offer(Id id) override;

  /// Ascending.
  std::vector<Id> take_ids();
  Work work() const;

 private:
  const Family& family() const { return own_family_ ? *own_family_ : *family_; }

  const Family* family_ = nullptr;
  std::optional<Family> own_family_;
  bool is_point_ = false;
  bool has_goal_ = false;
  // One of these two holds the objects, and the other just the query.
  std::span<const Range> ranges_;
  ShapeList points_;
  // Set by set_anchor().
  std::vector<double> difference_;
  std::vector<double> sizes_;
  std::vector<Quadric> quadrics_;
  std::vector<InequalityForm> node_forms_;
  std::vector<InequalityForm> leaf_forms_;
  std::vector<Rational> exact_point_;
  std::vector<Id> ids_;
  std::uint64_t exact_fallbacks_ = 0;
};

}  // namespace exact4::detail
