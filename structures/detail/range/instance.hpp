#pragma once

#include <optional>
#include <span>
#include <vector>

#include <exact4/structures/detail/multilevel/conditions.hpp>
#include <exact4/structures/detail/range/forms.hpp>
#include <exact4/structures/detail/search.hpp>

// The instance of the multi-level structure for points and ranges: a level for each inequality. The
// row of a point, as object, or its key, as query, is its coordinates; of a range, its
// coefficients.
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
  /// The answer carries over from the families before.
  void set_point(const ShapeView& point, std::span<const Range> ranges, const Family& family);
  /// Until this is called, it only counts its work.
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
  // The query is the first of its list.
  std::span<const Range> ranges_;
  ShapeList points_;
  // Set by aim().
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
