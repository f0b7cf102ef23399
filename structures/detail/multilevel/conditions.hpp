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

// What an instance tells the multi-level structure. An object is a row of numbers: its point in the
// dual space. A query is a key, which is its point in the primal space, and some coefficients. A
// level is the sign of a polynomial in some columns of the row, with some of those coefficients.
// Only strict signs are ever proved; a pair with a doubtful or zero sign goes back to the instance.
namespace exact4::detail::multilevel {

/// The children of a node, and the objects of a leaf.
inline constexpr std::size_t fan_out = 16;
using Lanes = std::uint16_t;

/// The signs of later levels are found afresh at each node.
inline constexpr std::size_t remembered_levels = 32;

struct Level {
  std::size_t column;
  std::size_t width;
  std::size_t coefficient;
  std::size_t terms;
};

/// What holds for all pairs of some queries and a canonical subset, by the bit of each level.
/// A level that is settled without a sign follows from the others.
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

/// Where a tree keeps what each of its open levels needs. A leaf has `fan_out` numbers for each of
/// `width` columns. A node has `fan_out` centres and then `fan_out` radii for each of `box_width`
/// columns.
struct Columns {
  std::vector<std::size_t> first;
  /// The column with the level's value for the tree's anchor query; empty if there is none.
  std::vector<std::size_t> anchor;
  std::size_t width = 0;
  std::size_t box_width = 0;
};

/// Writes one lane of a column of a node. The subtraction and the product round once each, and the
/// factor has four roundings to give.
template <class Real>
void store_interval(Real low, Real high, Real* centre) {
  const bool is_finite = std::isfinite(high - low);
  centre[0] = is_finite ? low / 2 + high / 2 : 0;
  centre[fan_out] = is_finite ? std::max(high - centre[0], centre[0] - low) *
                                    (1 + 2 * std::numeric_limits<Real>::epsilon())
                              : std::numeric_limits<Real>::infinity();
}

struct Signs {
  Lanes positive = 0;
  Lanes negative = 0;
};

/// One bit for each child of a node.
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

  /// Readies it for the trees with these anchor coefficients, or with none.
  virtual void set_anchor(std::span<const double> anchor) = 0;
  /// `errors` is working memory, which carries over to the leaves below the node.
  virtual void judge_node(const Columns& columns, const Real* node, Known known,
                          NodeVerdict& verdict, std::vector<double>& errors) const = 0;
  /// Only the verdicts on the `wanted` leaves are read.
  virtual void judge_leaves(const Columns& columns, const Real* leaves, Lanes wanted, Known known,
                            const std::vector<double>& errors, LeafVerdicts& verdicts) const = 0;
  /// A short cut past those two, just after judging a full node of height 2: the number of hits
  /// below its `wanted` children. None if it has no such way, or a pair is left in doubt.
  virtual std::optional<std::size_t> count_below(const Columns& /*columns*/,
                                                 const Real* /*children*/, const Real* /*leaves*/,
                                                 Lanes /*wanted*/,
                                                 const std::vector<double>& /*errors*/) {
    return std::nullopt;
  }

  /// Objects that are proved hits, unless `takes_numbers`.
  virtual void accept(std::span<const Id> ids) = 0;
  /// An object that no level could decide.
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

  /// Adds what holds for every query in the region.
  virtual void classify(const KeyBox& region, std::span<Conflict> conflicts) const = 0;
  /// A level's polynomial, given its own columns and its own coefficients.
  virtual double value(std::size_t level, const Real* columns,
                       const double* coefficients) const = 0;

  std::size_t size() const { return rows.size() / width; }
  const Real* row(std::size_t index) const { return rows.data() + index * width; }
  Id id_of(std::size_t index) const { return ids.empty() ? static_cast<Id>(index) : ids[index]; }

  /// Two levels have the same columns, and are then neighbours, or have none in common.
  std::vector<Level> levels;
  std::size_t width = 1;
  /// None is NaN.
  std::vector<Real> rows;
  /// The id of each row; empty if that is its position.
  std::span<const Id> ids;
  /// How much a unit of each coordinate of the key matters; empty if all are alike.
  std::vector<double> key_weights;
  /// The degrees of freedom of an object, at the level where it has most.
  std::size_t freedom = 1;
  /// If so, every query has these levels, and even the tree of all objects can have an anchor.
  bool is_uniform = true;
};

}  // namespace exact4::detail::multilevel
