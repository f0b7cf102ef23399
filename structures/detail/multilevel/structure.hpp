#pragma once

#include <memory>
#include <span>
#include <vector>

#include <exact4/structures/detail/multilevel/cells.hpp>
#include <exact4/structures/detail/multilevel/dual_tree.hpp>

namespace exact4::detail::multilevel {

/// How large a structure may be.
struct Budget {
  static Budget of(const IndexOptions& options) {
    return {options.storage, options.expected_queries, options.max_bytes,
            options.engine == Engine::scan};
  }

  /// In multiples of the tree of all objects. With 0, the storage is chosen to suit `queries`
  /// queries.
  double storage = 0;
  std::size_t queries = 0;
  std::size_t max_bytes = ~std::size_t{0};
  /// If set, nothing is indexed: each query is tested against all objects, by the same filters.
  bool scans = false;
};

/// The primal-dual structure for a set of sign conditions. A query that lies in a primal cell takes
/// the hits of that cell and its ancestors, and searches the dual trees of the cell's conflict
/// list. Any other searches the dual tree of all objects, which is the smallest form of the
/// structure.
template <class Real>
class Structure {
 public:
  using Samples = std::span<Probe<Real>* const>;

  /// The samples are typical queries. Nothing is borrowed.
  Structure(const Conditions<Real>& conditions, Samples samples, const Budget& budget);

  /// Thread-safe.
  void search(std::span<Probe<Real>* const> probes) const;
  std::size_t bytes() const { return bytes_; }
  /// As asked or chosen, and lowered to keep within the most bytes.
  double storage() const { return storage_; }

 private:
  /// The dual part of a cell: a tree for each subset of its conflict list, with what is settled
  /// there.
  struct Forest {
    KeyBox region;
    std::vector<double> anchor;
    std::vector<std::pair<Known, DualTree<Real>>> trees;
  };

  void build_cells(const Conditions<Real>& conditions, Samples samples, std::size_t wanted_bytes,
                   std::size_t most_bytes);
  /// The mean cost of up to `most` samples in a forest; or, if that is null, in the whole
  /// structure.
  double mean_cost(const Forest* forest, Samples samples, std::size_t most) const;
  static void search_in(const Forest& forest, std::span<Probe<Real>* const> probes);
  std::size_t cell_bytes() const;
  std::size_t whole_bytes() const { return whole_.trees[0].second.bytes(); }
  static std::unique_ptr<Forest> build_forest(const Conditions<Real>& conditions,
                                              PlannedCell<Real>& planned, std::size_t spare_bytes);
  static std::size_t bytes_of(const Forest& forest);
  /// The forest that serves a query. If it is a cell's, the hits of that cell and its ancestors are
  /// handed over.
  const Forest& locate(Probe<Real>& probe) const;

  std::uint32_t all_levels_;
  std::vector<PrimalCell> cells_;
  std::vector<std::unique_ptr<Forest>> forests_;  // By cell; null unless it is a leaf that pays.
  Forest whole_;
  std::size_t bytes_ = 0;
  double storage_ = 1;
};

}  // namespace exact4::detail::multilevel
