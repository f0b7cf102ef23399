#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <vector>

#include <exact4/structures/detail/partition/curved/cut.hpp>
#include <exact4/structures/detail/partition/ham_sandwich.hpp>
#include <exact4/structures/detail/partition/packed_lists.hpp>

namespace exact4::detail::partition {

struct CurvedNode {
  /// Null for a leaf.
  const Cut* cut = nullptr;
  /// The negative side; the positive one follows it.
  std::uint32_t children = 0;
  /// The signs of all cuts on the way from the root, which define the cell.
  std::vector<Condition> conditions;
  /// The narrow objects that the node's own lists lack. An inner node keeps them for the tree of
  /// its cut's zero set. A leaf has any only if it lies on no sheet, and keeps them for the
  /// fallback.
  std::vector<Id> passed_on = {};
};

/// Cells that are sign conditions of polynomials, and their ids, grown one level at a time.
class CurvedBuilder {
 public:
  /// Starts with the one cell in which the conditions hold. No fitted cut has `omitted_axis`.
  CurvedBuilder(const PreparedObjects& prepared, const Box& root, std::vector<Condition> conditions,
                std::span<const Id> ids, std::optional<int> omitted_axis = std::nullopt);

  /// Splits all the newest cells by this cut, as long as the bytes stay within the budget. Returns
  /// whether all were split.
  bool split_by(const Cut& cut, double byte_budget);
  /// Splits the newest cells that have more than `leaf_size` narrow objects, within the budget.
  /// Those that come from one cell in this round share a cut. Returns whether any was split.
  bool deepen(int degree, double byte_budget, double leaf_size);
  /// Moves a cell's narrow objects to its node's `passed_on`. Later levels leave such a cell whole.
  void pass_on(std::size_t index);

  /// The cells from this one on make up the last level.
  std::size_t first_newest() const { return first_newest_; }
  double bytes() const { return bytes_; }
  int variables() const { return omitted_axis_ ? 3 : 4; }

  std::vector<CurvedNode> nodes;
  std::vector<Cell> cells;
  std::deque<Cut> fitted_cuts;

 private:
  /// What the cover of a new cell shows.
  struct Survey {
    Cell cell;
    /// Points near its narrow objects, which the next fitted cut is to bisect.
    Points points;
    /// The depth that the covers of its two sides can afford.
    int cover_depth = 0;
  };

  Survey survey(std::span<const Condition> conditions, std::span<const Id> ids,
                int cover_depth) const;
  /// Takes a cut or null for each of the newest cells. Returns how many it split.
  std::size_t split(std::span<const Cut* const> cuts, double byte_budget);
  void add(std::vector<Condition> conditions, Survey found, std::size_t round);

  const PreparedObjects& prepared_;
  Box root_;
  std::optional<int> omitted_axis_;
  std::vector<Points> points_;
  std::vector<int> cover_depths_;
  std::vector<std::size_t> rounds_;  // By cell, the one with which its round began.
  int level_in_round_ = 0;
  std::size_t first_newest_ = 0;
  double bytes_ = 0;
};

}  // namespace exact4::detail::partition
