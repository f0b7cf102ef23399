#pragma once

#include <memory>
#include <vector>

#include <exact4/structures/detail/partition/hierarchy.hpp>
#include <exact4/structures/detail/partition/kd_builder.hpp>

namespace exact4::detail::partition {

/// The cells of a KdBuilder, ready to search. A node holds the objects that become wide in it, and
/// a leaf its narrow ones too.
class KdTree final : public Hierarchy {
 public:
  /// Leaves with at least `multilevel_size` narrow objects put them under `multilevel`.
  KdTree(const Shapes& objects, const PreparedObjects& prepared, KdBuilder builder,
         std::size_t multilevel_size);

  void search(std::span<const QueryPiece> pieces, std::span<QueryState> states) const override;
  std::size_t bytes() const override;
  const PackedLists& lists() const { return packed_; }
  bool has_multilevel() const { return !multilevel_leaves_.empty(); }

 private:
  /// Takes `count` pieces of the stack, from `first` on, through a subtree. It overwrites them and
  /// all above.
  void visit(std::size_t index, std::vector<QueryPiece>& stack, std::size_t first,
             std::size_t count, std::span<QueryState> states) const;

  std::vector<KdNode> nodes_;
  std::vector<bool> has_lists_;
  PackedLists packed_;
  std::vector<std::unique_ptr<Hierarchy>> multilevel_leaves_;  // By node, if there are any.
};

}  // namespace exact4::detail::partition
