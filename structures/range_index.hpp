#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include <exact4/structures/index.hpp>
#include <exact4/structures/point_set.hpp>
#include <exact4/structures/range.hpp>

// Both indexes are built at once, fitted to a sample of the queries if one is given; other queries
// get the same exact answers, perhaps more slowly. Of the IndexOptions they read `engine`,
// `threads`, `expected_queries` (if 0, the size of the sample), `storage` and `max_bytes`. Their
// engines are `scan` and `multilevel`, which also stands in for the others. All methods are safe to
// call from many threads at once, and copies share the one structure. Constructors and queries
// throw ArgumentError if a range has more variables than the points have coordinates.
namespace exact4 {

/// Range searching: which of some fixed points of R^d lie in a range.
class RangeIndex {
 public:
  explicit RangeIndex(PointSet points, std::span<const Range> typical_queries = {},
                      const IndexOptions& options = {});
  // Moving copies, so that no index is ever left empty.
  RangeIndex(const RangeIndex&) = default;
  RangeIndex& operator=(const RangeIndex&) = default;

  Statistics statistics() const;

  bool detect(const Range& range) const { return detect({&range, 1})[0]; }
  std::size_t count(const Range& range) const { return count({&range, 1})[0]; }
  /// The ids, ascending.
  std::vector<Id> report(const Range& range) const { return std::move(report({&range, 1})[0]); }

  // Batches: one answer for each range, computed in parallel.
  std::vector<bool> detect(std::span<const Range> ranges, const Progress& progress = {}) const;
  std::vector<std::size_t> count(std::span<const Range> ranges,
                                 const Progress& progress = {}) const;
  std::vector<std::vector<Id>> report(std::span<const Range> ranges,
                                      const Progress& progress = {}) const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

/// Point enclosure: which of some fixed ranges hold a point.
class EnclosureIndex {
 public:
  explicit EnclosureIndex(std::vector<Range> ranges, const PointSet& typical_queries = {},
                          const IndexOptions& options = {});
  EnclosureIndex(const EnclosureIndex&) = default;
  EnclosureIndex& operator=(const EnclosureIndex&) = default;

  Statistics statistics() const;

  // One answer for each point, computed in parallel.
  std::vector<bool> detect(const PointSet& points, const Progress& progress = {}) const;
  std::vector<std::size_t> count(const PointSet& points, const Progress& progress = {}) const;
  /// The ids, ascending.
  std::vector<std::vector<Id>> report(const PointSet& points, const Progress& progress = {}) const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

}  // namespace exact4
