#pragma once

#include <limits>

#include <exact4/structures/detail/search.hpp>

// The exact part of a batch of first hits; first_hits.hpp has the method and the terms.
namespace exact4::detail::partition {

/// A query's first hit so far. Unlike a FirstHit it holds no big integer, so a batch can have one
/// for each query.
struct Leader {
  static constexpr Id nobody = std::numeric_limits<Id>::max();

  /// Makes the object the leader if the path meets it earlier, or as early and it has the lesser
  /// id. `is_pierced` says that the path's line certainly meets it. Returns whether it took exact
  /// arithmetic.
  bool challenge(const Shapes& objects, const ShapeView& path, Id rival, bool is_pierced,
                 Work& work);

  /// No first hit lies beyond this t.
  double horizon = 0;
  /// The leader's t is no less.
  double earliest = std::numeric_limits<double>::infinity();
  Id id = nobody;
};

}  // namespace exact4::detail::partition
