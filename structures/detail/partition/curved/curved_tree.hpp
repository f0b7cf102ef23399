#pragma once

#include <deque>
#include <memory>
#include <vector>

#include <exact4/kernel/detail/lazy.hpp>
#include <exact4/structures/detail/partition/curved/context.hpp>
#include <exact4/structures/detail/partition/curved/curved_builder.hpp>
#include <exact4/structures/detail/partition/hierarchy.hpp>

namespace exact4::detail::partition {

/// The hierarchy of general cuts: dictated ones, then rounds of fitted ones. The zero set of each
/// has such a tree too, in which a second zero set goes to another engine.
class CurvedTree final : public Hierarchy {
 public:
  /// Over the whole root. May throw CutsTooLarge.
  static std::unique_ptr<CurvedTree> build(CurvedContext& context);

  /// `strata` are those of the zero set in which the layout lies, if it does.
  CurvedTree(CurvedContext& context, CurvedBuilder builder, const Strata* strata, double storage);

  void search(std::span<const QueryPiece> pieces, std::span<QueryState> states) const override;
  std::size_t bytes() const override;
  double storage() const { return storage_; }
  int highest_degree() const;

 private:
  void visit(std::size_t index, std::span<const QueryPiece> pieces,
             std::span<QueryState> states) const;
  void visit_side(std::size_t index, Sign side, std::span<const QueryPiece> pieces,
                  std::span<QueryState> states) const;
  /// Within the spare memory, and on the thread of the query that needs it.
  std::unique_ptr<Hierarchy> build_zero_set(const CurvedNode& node) const;
  std::unique_ptr<Hierarchy> index_zero_set(const CurvedNode& node) const;
  /// Puts the one cell under `multilevel`, or scans it if its objects are not tetrahedra.
  std::unique_ptr<Hierarchy> build_fallback(CurvedBuilder builder, Route route) const;

  CurvedContext& context_;
  const Strata* strata_;
  double storage_;
  PackedLists packed_;
  std::vector<CurvedNode> nodes_;
  std::deque<Cut> fitted_cuts_;
  std::vector<Lazy<std::unique_ptr<Hierarchy>>> zero_sets_;  // By node.
};

}  // namespace exact4::detail::partition
