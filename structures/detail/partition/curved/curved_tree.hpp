#pragma once

#include <deque>
#include <memory>
#include <vector>

#include <exact4/kernel/detail/lazy.hpp>
#include <exact4/structures/detail/partition/curved/context.hpp>
#include <exact4/structures/detail/partition/curved/curved_builder.hpp>
#include <exact4/structures/detail/partition/hierarchy.hpp>

// The partition by general polynomials, and the search within their zero sets (section 4 of the
// paper). ../partition.hpp has the terms and the rules by which each object is counted once.
//
// Problem. With curved cuts, a cell has no simple shape against which to test an object, a query
// crosses a cut at algebraic values of t, and a query may lie in a cut.
//
// Method.
// 1. A cell is a list of sign conditions, and need not be connected. The user's cuts come first.
//    Then come *rounds* of fitted ones: cut j of a round bisects at once all the 2^j cells that the
//    round has made of one cell. Their product stands for the paper's partitioning polynomial F.
// 2. Each cell is covered by small boxes, and objects are tested against those.
// 3. A piece is split at the rounded roots of a node's cut, and each part goes to its side.
// 4. A piece in the zero set of a cut goes to a tree of that zero set, which the first such piece
//    builds from the node's narrow objects. The zero set is divided into *sheets*, graphs over
//    three of the variables, and those by cuts in these three. A piece that lies in a second zero
//    set too, or on no sheet, goes to the engine `multilevel` or a scan.
//
// Exactness rests on these:
// - The parts of a piece tile it, and each passes to the wrong side of a cut only as far as values
//   of Cut::tolerance(). A part has the sign zero only if that is proved exactly.
// - A cover drops a box only if a condition fails by more than that tolerance throughout it. So the
//   boxes, with their padding, hold every part that comes to the cell.
// - An object is wide only if it is so in every box of the cover that its hyperplane meets.
// The fit of the cuts, the depth of the covers and the sheets decide only speed. In particular no
// answer depends on the CAD (cylindrical algebraic decomposition) that finds the sheets.
//
// Files.
//   cut.*                   one polynomial: its Bernstein coefficients, and splitting pieces at it
//   box_cover.*             the boxes round a cell, and the objects in them
//   curved_builder.*        grows the cells, level by level
//   strata.*                the sheets of a zero set
//   context.*               what all the trees of one engine share
//   curved_tree.*           the search, and the trees of zero sets
namespace exact4::detail::partition {

/// A binary tree of sign conditions, over the whole root or within one zero set.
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
  /// Builds what serves the pieces in a node's zero set, on the thread of the query that needs it.
  /// If the spare memory is too little, that is a test of each object in turn.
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
