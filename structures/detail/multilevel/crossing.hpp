#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include <exact4/structures/detail/multilevel/conditions.hpp>
#include <exact4/structures/detail/multilevel/pluecker.hpp>

// The instance for shapes of R^d that have d + 2 generators between them. These have a linear
// dependence, whose weights are determinants: one level for each generator. With the objects'
// weights negated, the shapes cross if all levels have one sign, and miss if two have opposite
// signs.
namespace exact4::detail::multilevel {

/// The levels for objects of one size. Those of the shape with fewer generators come first.
struct CrossingLevels {
  CrossingLevels(const ShapeList& objects, std::span<const Id> ids);

  std::size_t query_level(int generator) const { return first_query_level + generator; }
  std::size_t object_level(int generator) const { return first_object_level + generator; }
  /// The most degrees of freedom of the flats at a level: 6 for the three setups in R^4.
  std::size_t freedom() const {
    return std::max(object_size * (query_size - 1), query_size * (object_size - 1));
  }

  Chart chart;
  int object_size;
  int query_size;
  std::size_t first_query_level;
  std::size_t first_object_level;
  std::vector<Level> levels;
  std::size_t width = 0;
  std::size_t terms = 0;
};

class CrossingConditions final : public Conditions<float> {
 public:
  /// Over the given ids, or all objects if there are none.
  CrossingConditions(const CrossingLevels& crossing, const ShapeList& objects,
                     std::span<const Id> subset);

  void classify(const KeyBox& region, std::span<Conflict> conflicts) const override;
  double value(std::size_t level, const float* columns, const double* coefficients) const override;

 private:
  void write_row(const ShapeView& object, float* row) const;
  bool settle_facets(const float* row, std::span<const HomogeneousBalls> ends,
                     std::span<const double> margins, Known& known) const;

  const CrossingLevels& crossing_;
  ShapeList objects_;
};

/// What the vector kernels need of a query.
struct CrossingCoefficients {
  std::span<const Level> levels;
  std::vector<float> whole;
  /// Less the anchor.
  std::vector<float> difference;
};

void judge_crossing_node(const CrossingCoefficients& query, const Columns& columns,
                         const float* node, Known known, NodeVerdict& verdict);
void judge_crossing_leaves(const CrossingCoefficients& query, const Columns& columns,
                           const float* leaves, Lanes wanted, Known known, LeafVerdicts& verdicts);

/// How far the product of two results of write_unit() can be from a true one: each is off by 2
/// units of 2^-24, each term adds one, and 2 are to spare.
constexpr float unit_error(std::size_t terms) { return static_cast<float>(terms + 6) * 0x1p-24F; }

/// A query's side of the levels. It ignores its answer.
class CrossingProbe : public Probe<float> {
 public:
  void set_query(const CrossingLevels& crossing, const ShapeView& query);

  void set_anchor(std::span<const double> anchor) final;
  void judge_node(const Columns& columns, const float* node, Known known, NodeVerdict& verdict,
                  std::vector<double>& /*errors*/) const final {
    judge_crossing_node(floats_, columns, node, known, verdict);
  }
  void judge_leaves(const Columns& columns, const float* leaves, Lanes wanted, Known known,
                    const std::vector<double>& /*errors*/, LeafVerdicts& verdicts) const final {
    judge_crossing_leaves(floats_, columns, leaves, wanted, known, verdicts);
  }
  void accept(std::span<const Id> /*ids*/) override {}
  void offer(Id /*id*/) override {}

 private:
  void set_key(const Chart& chart, const ShapeView& query);

  CrossingCoefficients floats_;
};

}  // namespace exact4::detail::multilevel
