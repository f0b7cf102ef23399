#pragma once

#include <memory>
#include <optional>

#include <exact4/structures/detail/partition/columns/column_search.hpp>
#include <exact4/structures/detail/partition/columns/wide_count.hpp>

// Counting for queries that come singly. wide_count.hpp has the method and the terms.
namespace exact4::detail::partition {

/// The root's wide objects, sorted once in every column. Each column holds them all, so K times the
/// memory makes windows K^(1/3) times as thin. That is the trade-off of Theorem 1.3.
class KeptColumns {
 public:
  /// Null unless columns within `bytes` count for a typical query at less than `budget`. The plan
  /// is chosen unless it is given.
  static std::unique_ptr<KeptColumns> build(const WideRoot& root, const Shapes& typical_queries,
                                            double bytes, double budget,
                                            const std::optional<ColumnPlan>& plan = std::nullopt);

  /// Hands over those that meet the query's piece in the root, mostly as a number.
  void count(const QueryPiece& piece, QueryState& state) const;
  std::size_t bytes() const { return bytes_; }
  /// Of one typical query.
  double cost() const { return cost_; }

 private:
  struct KeptChart {
    Chart chart;
    ColumnGrid grid;
    std::vector<std::vector<SortedCluster>> columns;
  };

  FloatPoint centre_;
  std::vector<KeptChart> charts_;
  std::vector<Id> chartless_;
  std::size_t bytes_ = 0;
  double cost_ = 0;
};

}  // namespace exact4::detail::partition
