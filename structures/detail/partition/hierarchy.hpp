#pragma once

#include <cstddef>
#include <span>

#include <exact4/structures/detail/partition/query_state.hpp>

namespace exact4::detail::partition {

/// Cells that tile a part of the focus, with the objects of each.
class Hierarchy {
 public:
  virtual ~Hierarchy() = default;

  /// Hands over the objects that first meet each piece. A single piece sees its cells in order.
  /// Thread-safe.
  virtual void search(std::span<const QueryPiece> pieces, std::span<QueryState> states) const = 0;
  virtual std::size_t bytes() const = 0;
};

}  // namespace exact4::detail::partition
