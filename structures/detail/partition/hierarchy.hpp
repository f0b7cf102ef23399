#pragma once

#include <cstddef>
#include <span>

#include <exact4/structures/detail/partition/query_state.hpp>

namespace exact4::detail::partition {

/// Cells that tile a part of the domain, with the objects of each.
class Hierarchy {
 public:
  virtual ~Hierarchy() = default;

  /// Hands over the objects that meet each piece, by the rules of QueryState. `states` is indexed
  /// by QueryPiece::query. A single piece sees its cells in the order of t. Thread-safe.
  virtual void search(std::span<const QueryPiece> pieces, std::span<QueryState> states) const = 0;
  virtual std::size_t bytes() const = 0;
};

}  // namespace exact4::detail::partition
