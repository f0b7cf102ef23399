#pragma once

#include <vector>

#include <exact4/structures/detail/multilevel/multilevel.hpp>
#include <exact4/structures/detail/partition/hierarchy.hpp>
#include <exact4/structures/detail/partition/prepared_objects.hpp>

namespace exact4::detail::partition {

/// The tetrahedra of one cell or zero set, indexed by the engine `multilevel` at its least storage.
class MultilevelCell final : public Hierarchy {
 public:
  /// There is at least one id.
  MultilevelCell(const Shapes& objects, const PreparedObjects& prepared, std::span<const Id> ids);

  void search(std::span<const QueryPiece> pieces, std::span<QueryState> states) const override;
  std::size_t bytes() const override { return engine_.bytes() + thin_.size() * sizeof(Id); }

 private:
  void search(const QueryPiece& piece, QueryState& state) const;
  Search ask(const Shape& query, Goal goal, QueryState& state) const;

  const Shapes& objects_;
  multilevel::MultilevelEngine engine_;
  std::vector<Id> thin_;  // Ascending.
};

}  // namespace exact4::detail::partition
