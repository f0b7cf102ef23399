#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include <exact4/structures/index.hpp>
#include <exact4/structures/point_set.hpp>

namespace exact4 {

/// Segments, rays or lines of R^d.
struct Segments {
  /// Each two in a row are the a and b of one.
  PointSet points;
  /// `simplex`, `ray` or `flat`.
  ShapeKind kind = ShapeKind::simplex;
};

/// Segments amid (d - 1)-simplices in R^d, for d from 2 to 6. The answers, the options and the
/// rules for threads are those of Index, but the sample of queries is an argument. In R^4 it has
/// every engine. Elsewhere it has `scan`, `multilevel`, which stands in for the missing ones, and
/// below R^4 `bvh`.
class FacetIndex {
 public:
  /// Each d vertices in a row are one simplex. It and the queries throw ArgumentError for a
  /// dimension that is out of range or differs, an incomplete last shape, or another kind of
  /// segment.
  explicit FacetIndex(PointSet vertices, const Segments& typical_queries = {},
                      const IndexOptions& options = {});
  // Moving copies, so that no index is ever left empty.
  FacetIndex(const FacetIndex&) = default;
  FacetIndex& operator=(const FacetIndex&) = default;

  Statistics statistics() const;

  std::vector<bool> detect(const Segments& queries, const Progress& progress = {}) const;
  std::vector<std::size_t> count(const Segments& queries, const Progress& progress = {}) const;
  std::vector<std::vector<Id>> report(const Segments& queries, const Progress& progress = {}) const;
  // These throw ArgumentError for lines.
  std::vector<std::optional<Hit>> first_hit(const Segments& paths,
                                            const Progress& progress = {}) const;
  std::vector<std::vector<Contact>> all_hits(const Segments& paths,
                                             const Progress& progress = {}) const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

}  // namespace exact4
