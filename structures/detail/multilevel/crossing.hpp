#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include <exact4/structures/detail/multilevel/conditions.hpp>
#include <exact4/structures/detail/multilevel/pluecker.hpp>

// The instance for an object and a query in R^d that have d + 2 generators between them, such as a
// tetrahedron and a segment in R^4. A generator is a vertex or a direction, in homogeneous
// coordinates. So many vectors of R^(d+1) have a linear dependence, in which the weight of each is,
// up to sign, the determinant of the others. These weights are the levels.
//
// With the object's weights negated, the dependence equates a combination of the query's generators
// with one of the object's. So the shapes cross if all levels have one sign, and miss if two have
// opposite signs. By Laplace's expansion, each level is a dot product of Pluecker coordinates:
// those of one whole shape, and those of the other with one generator left out.
namespace exact4::detail::multilevel {

/// The levels for objects of one size; those of the shape with fewer generators come first. A row
/// holds the dual wedge of the whole object, and then that of each facet. A query's coefficients
/// are its own wedges, in the same order.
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

/// A query's coefficients, in single precision for the vector kernels.
struct CrossingCoefficients {
  std::span<const Level> levels;
  std::vector<float> whole;
  /// `whole` less the anchor.
  std::vector<float> difference;
};

void judge_crossing_node(const CrossingCoefficients& query, const Columns& columns,
                         const float* node, Known known, NodeVerdict& verdict);
void judge_crossing_leaves(const CrossingCoefficients& query, const Columns& columns,
                           const float* leaves, Lanes wanted, Known known, LeafVerdicts& verdicts);

/// Bounds the error of a dot product of two results of write_unit(). In units of 2^-24: each vector
/// is off by 2 and at most 1 long, which makes 4; each term adds a rounding; and 2 are to spare.
constexpr float unit_error(std::size_t terms) { return static_cast<float>(terms + 6) * 0x1p-24F; }

/// A query's side of the levels. It discards its answer, so it serves as a sample as it is.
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
