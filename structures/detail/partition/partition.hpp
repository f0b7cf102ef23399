#pragma once

#include <memory>
#include <optional>

#include <exact4/kernel/detail/lazy.hpp>
#include <exact4/structures/detail/engine.hpp>
#include <exact4/structures/detail/partition/curved/curved_tree.hpp>
#include <exact4/structures/detail/partition/kd_tree.hpp>
#include <exact4/structures/detail/partition/plan.hpp>

namespace exact4::detail::partition {

/// A hierarchy over the focus, and a scan for the queries that stray from it.
class PartitionEngine final : public SearchEngine {
 public:
  /// The options are as checked_options() leaves them. Without a plan, it makes one.
  PartitionEngine(const Shapes& objects, const IndexOptions& options,
                  const std::optional<PartitionPlan>& plan = std::nullopt);

  void search(std::span<Search> searches) const override;
  std::size_t bytes() const override;
  double storage() const override { return storage_; }

  /// Of the cuts outside zero sets; 0 if there is none but those normal to an axis.
  int highest_degree() const { return curved_ ? curved_->highest_degree() : 0; }
  bool has_multilevel_leaves() const { return kd_tree_ && kd_tree_->has_multilevel(); }
  std::uint64_t times_taken(Route route) const;

 private:
  void build_kd_tree(const PreparedObjects& prepared, const PartitionPlan& plan,
                     const IndexOptions& options, double cap);
  void search_pieces(std::span<const QueryPiece> pieces, std::span<QueryState> states) const;
  void scan(std::span<Search* const> strays) const;

  const Shapes& objects_;
  Domain domain_;
  /// Curved cells need a bounded root, so flats have both: boxes take the ends of each line.
  std::unique_ptr<KdTree> kd_tree_;
  std::unique_ptr<CurvedContext> context_;
  std::unique_ptr<CurvedTree> curved_;
  double storage_ = 1;
  Lazy<std::unique_ptr<SearchEngine>> scan_;
};

}  // namespace exact4::detail::partition
