#pragma once

#include <memory>
#include <vector>

#include <exact4/structures/detail/partition/hierarchy.hpp>
#include <exact4/structures/detail/partition/kd_builder.hpp>

namespace exact4::detail::partition {

/// A finished Layout. Every node holds the objects that become wide in it, and a leaf the rest.
class BoxTree final : public Hierarchy {
 public:
  /// Leaves with at least `delegated_size` narrow objects put them under `multilevel`.
  BoxTree(const Shapes& objects, const Profiles& profiles, Layout layout,
          std::size_t delegated_size);

  void search(std::span<const Piece> pieces, std::span<Runner> runners) const override;
  std::size_t bytes() const override;
  bool has_multilevel() const { return !delegates_.empty(); }

 private:
  /// Takes the pieces of the stack from `first` on.
  void visit(std::size_t index, std::vector<Piece>& stack, std::size_t first, std::size_t count,
             std::span<Runner> runners) const;

  std::vector<BoxNode> nodes_;
  std::vector<bool> has_lists_;
  Store store_;
  std::vector<std::unique_ptr<Hierarchy>> delegates_;  // By node, if there are any.
};

}  // namespace exact4::detail::partition
