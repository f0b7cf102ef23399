#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include <exact4/structures/index.hpp>

// What an instance tells the multi-level structure: its objects (Conditions), its queries (Probe),
// and the verdicts that pass between them and the trees. multilevel.hpp defines the terms.
namespace exact4::detail::multilevel {

/// The children of a node, and the objects of a leaf.
inline constexpr std::size_t fan_out = 16;
/// One bit for each child of a node, or object of a leaf.
using Lanes = std::uint16_t;

/// Only so many levels can be settled. The signs of any beyond are found afresh at each node.
inline constexpr std::size_t remembered_levels = 32;

/// A polynomial in `width` columns of a row, from `column` on, and in `terms` coefficients of a
/// query, from `coefficient` on.
struct Level {
  std::size_t column;
  std::size_t width;
  std::size_t coefficient;
  std::size_t terms;
};

/// The levels that are settled between some queries and a canonical subset, one bit each. A level
/// that is settled with neither sign is implied by the others.
struct Known {
  std::uint32_t settled = 0;
  std::uint32_t positive = 0;
  std::uint32_t negative = 0;

  bool is_open(std::size_t level) const {
    return level >= remembered_levels || (settled >> level & 1) == 0;
  }
  void settle(std::size_t level, bool is_positive) {
    if (level >= remembered_levels) return;
    settled |= 1U << level;
    (is_positive ? positive : negative) |= 1U << level;
  }
  friend auto operator<=>(const Known&, const Known&) = default;
};

/// The layout of a tree's numbers, which leaves out settled levels. A leaf has `fan_out` values for
/// each of `width` columns. A node has `fan_out` centres and then `fan_out` radii for each of
/// `box_width` columns: the same ones, followed by the anchor's.
struct Columns {
  /// By level, its first column.
  std::vector<std::size_t> first;
  /// By level, the column that bounds its value for the anchor. Empty if the tree has no anchor.
  std::vector<std::size_t> anchor;
  std::size_t width = 0;
  std::size_t box_width = 0;
};

/// Writes [low, high] as a centre and, `fan_out` places on, a radius. The radius is measured from
/// the rounded centre. That subtraction and the product each lose at most one rounding unit, and
/// the factor adds four, so the ball holds both ends.
template <class Real>
void store_interval(Real low, Real high, Real* centre) {
  const bool is_finite = std::isfinite(high - low);
  centre[0] = is_finite ? low / 2 + high / 2 : 0;
  centre[fan_out] = is_finite ? std::max(high - centre[0], centre[0] - low) *
                                    (1 + 2 * std::numeric_limits<Real>::epsilon())
                              : std::numeric_limits<Real>::infinity();
}

/// The lanes in which a level is proved positive, and negative.
struct Signs {
  Lanes positive = 0;
  Lanes negative = 0;
};

/// The children of a node that are proved hits or misses, and the signs proved on the way.
struct NodeVerdict {
  Lanes hits = 0;
  Lanes misses = 0;
  /// The levels that have an entry in `signs`.
  std::uint32_t levels = 0;
  std::array<Signs, remembered_levels> signs;

  void record(std::size_t level, Signs found) {
    if (level >= remembered_levels || (found.positive | found.negative) == 0) return;
    levels |= 1U << level;
    signs[level] = found;
  }
  Known known_at(int child, Known known) const {
    for (std::uint32_t rest = levels; rest != 0; rest &= rest - 1) {
      const int level = std::countr_zero(rest);
      if ((signs[level].positive >> child & 1) != 0) known.settle(level, true);
      if ((signs[level].negative >> child & 1) != 0) known.settle(level, false);
    }
    return known;
  }
};

/// One bit for each object in the leaves of a node.
struct LeafBits : std::array<Lanes, fan_out> {
  constexpr LeafBits() : array{} {}

  LeafBits& operator&=(const LeafBits& other) {
    for (std::size_t i = 0; i < fan_out; ++i) (*this)[i] &= other[i];
    return *this;
  }
  LeafBits& operator|=(const LeafBits& other) {
    for (std::size_t i = 0; i < fan_out; ++i) (*this)[i] |= other[i];
    return *this;
  }
};

struct LeafVerdicts {
  LeafBits hits;
  LeafBits misses;
};

/// Which parts of a structure have served some queries.
struct Usage {
  std::uint64_t nodes_visited = 0;
  std::uint64_t filtered_pairs = 0;
  /// The levels that were settled for a canonical subset by a primal cell, and by a dual node.
  std::uint32_t primal_levels = 0;
  std::uint32_t dual_levels = 0;
  /// How often a dual node's subset was passed to a tree of a later level.
  std::uint64_t subsets_passed = 0;

  Usage& operator+=(const Usage& other) {
    nodes_visited += other.nodes_visited;
    filtered_pairs += other.filtered_pairs;
    primal_levels |= other.primal_levels;
    dual_levels |= other.dual_levels;
    subsets_passed += other.subsets_passed;
    return *this;
  }
};

/// One query, and the receiver of its answer.
template <class Real>
class Probe {
 public:
  virtual ~Probe() = default;

  /// Prepares it for the trees that were built with this anchor, which may be empty.
  virtual void set_anchor(std::span<const double> anchor) = 0;
  /// Judges the children of a node. It may leave bounds on rounding in `errors`, which
  /// judge_leaves() and count_below() then use for the objects below it.
  virtual void judge_node(const Columns& columns, const Real* node, Known known,
                          NodeVerdict& verdict, std::vector<double>& errors) const = 0;
  /// Judges the objects in the leaves of a node of height 1. Only the `wanted` leaves matter.
  virtual void judge_leaves(const Columns& columns, const Real* leaves, Lanes wanted, Known known,
                            const std::vector<double>& errors, LeafVerdicts& verdicts) const = 0;
  /// An optional short cut for counting, called just after judging a full node of height 2: the
  /// number of hits below its `wanted` children. Nothing if it does not apply or leaves a pair in
  /// doubt, and the search then goes on as usual.
  virtual std::optional<std::size_t> count_below(const Columns& /*columns*/,
                                                 const Real* /*children*/, const Real* /*leaves*/,
                                                 Lanes /*wanted*/,
                                                 const std::vector<double>& /*errors*/) {
    return std::nullopt;
  }

  /// Receives proved hits. It is not called while `takes_numbers` is set.
  virtual void accept(std::span<const Id> ids) = 0;
  /// Receives an object that the filters left open, for the exact test.
  virtual void offer(Id id) = 0;

  void prove_number(std::size_t number) {
    proved += number;
    if (takes_numbers && wants_one && number > 0) is_done = true;
  }
  void prove(std::span<const Id> ids) {
    prove_number(ids.size());
    if (!takes_numbers) accept(ids);
  }

  /// Empty if no primal cell can hold it.
  std::vector<double> key;
  std::vector<double> coefficients;
  /// Whether hits are only counted, and whether the first then ends the search.
  bool takes_numbers = true;
  bool wants_one = false;
  bool is_done = false;
  std::size_t proved = 0;
  Usage usage;
};

/// A closed box of keys.
struct KeyBox {
  std::vector<double> low;
  std::vector<double> high;
};

/// What an object is to all the queries of a cell.
enum class Fate : unsigned char { open, hit, miss };

/// An object in a conflict list.
struct Conflict {
  Id row;
  Known known;
  Fate fate;
};

/// The objects of an instance, as the build needs them.
template <class Real>
class Conditions {
 public:
  virtual ~Conditions() = default;

  /// Settles the levels that have one sign for every key in the box, and sets each fate.
  virtual void classify(const KeyBox& region, std::span<Conflict> conflicts) const = 0;
  /// A level's polynomial, given its own columns and its own coefficients.
  virtual double value(std::size_t level, const Real* columns,
                       const double* coefficients) const = 0;

  std::size_t size() const { return rows.size() / width; }
  const Real* row(std::size_t index) const { return rows.data() + index * width; }
  Id id_of(std::size_t index) const { return ids.empty() ? static_cast<Id>(index) : ids[index]; }

  /// Levels either share all their columns, and are then adjacent, or share none.
  std::vector<Level> levels;
  std::size_t width = 1;
  /// Row after row, each of `width` numbers. None is NaN.
  std::vector<Real> rows;
  /// The id of each row; empty if that is its position.
  std::span<const Id> ids;
  /// How much a unit of each coordinate of the key matters; empty if all are alike.
  std::vector<double> key_weights;
  /// The degrees of freedom of an object, at the level where it has most.
  std::size_t freedom = 1;
  /// Whether all queries have coefficients for these same levels. Only then can the tree of all
  /// objects, which any query may enter, have an anchor.
  bool is_uniform = true;
};

}  // namespace exact4::detail::multilevel
