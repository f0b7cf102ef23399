#pragma once

#include <memory>
#include <optional>

#include <exact4/kernel/detail/lazy.hpp>
#include <exact4/structures/detail/engine.hpp>
#include <exact4/structures/detail/partition/columns/kept_columns.hpp>
#include <exact4/structures/detail/partition/curved/curved_tree.hpp>
#include <exact4/structures/detail/partition/kd_tree.hpp>
#include <exact4/structures/detail/partition/plan.hpp>

// The engine `partition`: the polynomial partition of Ezra and Sharir (sections 4, 5 and 7).
// docs/paper.md lists where it departs from the paper, and why.
//
// Problem. Find the simplices of R^4, up to tetrahedra, that a segment or ray meets; or the 2-flats
// that a line meets.
//
// Idea. Cut space into cells, so that a query crosses few of them. A tetrahedron is *wide* in a
// cell if its hyperplane, within the cell, lies inside it. A query then meets it there exactly if
// it meets the hyperplane, and hyperplanes can be counted in bulk. The other objects that may meet
// the cell are *narrow*, and go on to its children.
//
// Terms. All coordinates are those of the *frame*, a shift and scale that puts the part of space to
// be divided, the *domain*, within [-1, 1]^4; for flats the domain is all of space. A query is a
// line with a parameter t, and a *piece* is a half-open interval of t. A query is a *stray* if it
// may meet an object outside the domain, or its numbers are out of range. An object is *thick*,
// *thin* or a *flat* by the way it is filtered (ObjectClass); only thick ones can be wide.
//
// Method.
// 1. Fit the domain to the objects and to typical queries, and prepare each object in floats.
// 2. Choose the depth by a pilot run on a sample.
// 3. Cut, level by level. By default each cut is normal to an axis, which gives a k-d tree. Given
//    cuts, and those of higher degree, are in curved/. Each node keeps the objects that become wide
//    in it, and each leaf its narrow ones too.
// 4. Clip a query to the objects' bounding box, split it into pieces at each cut, and take each
//    piece through the lists of its cell. Strays go to a scan of all objects.
//
// Exactness rests on these:
// - The pieces of a query tile its range of t exactly, since neighbours share the same double as
//   their end. That end need not lie exactly on the cut.
// - A cell is padded by more than a piece can overshoot it. An object is dropped from a cell, or
//   called wide in it, only if that is proved for the padded cell.
// - So each common point is found in its piece's cell, and it remains to count each object once. A
//   thick object belongs to the piece that holds its first common point with the query. The others
//   are collected from all cells, and offered once each (query_state.hpp).
// - Filters prove only strict signs, with all rounding errors counted. The rest is tested exactly.
// All else decides only speed: the frame, the domain, the plan, where the cuts lie and how well
// they balance, which objects count as thick, and the order within a list.
//
// Files.
//   partition.*             the engine
//   domain.*                the frame, the domain, and a query's path and pieces
//   prepared_objects.*      the objects in floats; relations.cpp tests them against boxes
//   plan.*                  the pilot run, and the budget of bytes
//   kd_builder.*, kd_tree.* cuts normal to an axis: choosing them, and searching
//   hierarchy.hpp           what all trees of cells have in common
//   packed_lists*           the cells' lists, and the vector code that searches them
//   query_state.*           hands each object to a query once
//   multilevel_*            a cell under the engine `multilevel`, and the trial that chooses it
//   ham_sandwich.*          fits polynomials that bisect sets of points
//   halving.*               subdivides Bernstein coefficients
//   sign_cells.*            the cells that a shape crosses, for partition_space() alone
//   columns/                counts amid wide objects; see wide_count.hpp
//   rounds/                 a whole batch of first hits; see first_hits.hpp
//   change_sides.*          a whole batch of shapes amid segments or lines
//   residues/               a whole batch of lines against flats; see flat_sieve.hpp
//   curved/                 general cuts and their zero sets; see curved_tree.hpp
namespace exact4::detail::partition {

/// A tree of cells over the domain, and a scan for the strays, which is built when the first one
/// comes.
class PartitionEngine final : public SearchEngine {
 public:
  /// The options are as checked_options() leaves them. Without a plan, it makes one.
  PartitionEngine(const Shapes& objects, const IndexOptions& options,
                  const std::optional<PartitionPlan>& plan = std::nullopt);

  void search(std::span<Search> searches) const override { search(searches, false); }
  void search(std::span<Search> searches, bool has_counted_root) const;
  std::unique_ptr<SearchEngine> prepare(const WholeBatch& batch) const override;
  /// That for counting, by columns/. The plan is chosen unless it is given.
  std::unique_ptr<SearchEngine> count_root(
      const WholeBatch& batch, double budget,
      const std::optional<ColumnPlan>& plan = std::nullopt) const;
  /// The same, but it sets the number of queries that meet each of the root's wide objects, and the
  /// engine passes over those. Strays leave out nothing.
  std::unique_ptr<SearchEngine> tally_root(
      const WholeBatch& batch, double budget, std::vector<std::int64_t>& tallies,
      const std::optional<ColumnPlan>& plan = std::nullopt) const;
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
  /// One of the two trees is there, except for flats with curved cuts. Curved cells need a bounded
  /// root, so they then fill [-1, 1]^4, and the k-d tree takes the two ends of each line.
  std::unique_ptr<KdTree> kd_tree_;
  std::unique_ptr<CurvedContext> context_;
  std::unique_ptr<CurvedTree> curved_;
  /// For counting the root's wide objects, if a storage is given that has room for them.
  std::unique_ptr<KeptColumns> columns_;
  double storage_ = 1;
  PartitionPlan plan_;
  Lazy<std::unique_ptr<SearchEngine>> scan_;
};

}  // namespace exact4::detail::partition
