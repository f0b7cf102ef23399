#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include <exact4/kernel/shapes.hpp>
#include <exact4/structures/index.hpp>

// What a user would write today, with CGAL's Epick_d and Boost's R-tree. Coordinates must be
// doubles. The library's types only carry the input and the answers.
namespace exact4::peer {

/// Simplices as CGAL points.
class Simplices {
 public:
  explicit Simplices(const Shapes& shapes);
  ~Simplices();

  /// For pentatopes.
  std::vector<Sign> orientations() const;

 private:
  friend class Searcher;
  struct Points;
  std::unique_ptr<const Points> points_;
};

/// Exact first hits, kept as unreduced quotients so that no conversion is timed.
class Hits {
 public:
  std::vector<std::optional<Hit>> converted() const;

 private:
  friend class Searcher;
  struct Quotients;
  std::shared_ptr<const Quotients> quotients_;
};

class BoxTree;

class Searcher {
 public:
  explicit Searcher(const Shapes& objects);
  ~Searcher();

  /// Objects and queries have 2 to 4 vertices each, and at least 6 together.
  std::vector<std::size_t> count(const Simplices& queries) const;
  /// For rays amid tetrahedra.
  Hits first_hits(const Simplices& rays) const;

 private:
  Simplices objects_;
  std::unique_ptr<const BoxTree> tree_;
};

}  // namespace exact4::peer
