#pragma once

#include <exact4/structures/detail/partition/hierarchy.hpp>
#include <exact4/structures/detail/partition/layout.hpp>

namespace exact4::detail::partition {

/// A finished Layout. Every node holds the objects that become wide in it, and a leaf the rest.
class BoxTree final : public Hierarchy {
 public:
  BoxTree(const Profiles& profiles, const Layout& layout)
      : nodes_(layout.nodes()), store_(profiles, layout.cells()) {}

  void search(std::span<const Piece> pieces, std::span<Runner> runners) const override {
    visit(0, pieces, runners);
  }
  std::size_t bytes() const override { return nodes_.size() * sizeof(BoxNode) + store_.bytes(); }

 private:
  void visit(std::size_t index, std::span<const Piece> pieces, std::span<Runner> runners) const;

  std::vector<BoxNode> nodes_;
  Store store_;
};

}  // namespace exact4::detail::partition
