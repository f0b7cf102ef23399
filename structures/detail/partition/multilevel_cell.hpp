#pragma once

#include <vector>

#include <exact4/structures/detail/multilevel/multilevel.hpp>
#include <exact4/structures/detail/partition/hierarchy.hpp>
#include <exact4/structures/detail/partition/prepared_objects.hpp>

namespace exact4::detail::partition {

/// The tetrahedra of a cell or a zero set under `multilevel`, in its smallest form.
class Delegate final : public Hierarchy {
 public:
  /// There is at least one id.
  Delegate(const Shapes& objects, const Profiles& profiles, std::span<const Id> ids);

  void search(std::span<const Piece> pieces, std::span<Runner> runners) const override;
  std::size_t bytes() const override { return engine_.bytes() + thin_.size() * sizeof(Id); }

 private:
  void search(const Piece& piece, Runner& runner) const;
  Search ask(const Shape& query, Goal goal, Runner& runner) const;

  const Shapes& objects_;
  multilevel::MultilevelEngine engine_;
  std::vector<Id> thin_;  // Ascending.
};

}  // namespace exact4::detail::partition
