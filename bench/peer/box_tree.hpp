#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include <exact4/kernel/shapes.hpp>

namespace exact4::peer {

/// Boost's R-tree, bulk-loaded with the objects' boxes. It prunes in plain doubles, with a margin
/// that is safe while coordinates stay below about 10^4.
class BoxTree {
 public:
  explicit BoxTree(const Shapes& objects);
  ~BoxTree();

  /// Replaces `ids` by the objects whose boxes may meet a simplex of 2 to 4 vertices.
  void candidates(std::span<const double> simplex, std::vector<std::uint32_t>& ids) const;

  /// Visits the objects whose boxes the ray enters, nearer ones first. `visit` returns the t beyond
  /// which nothing matters any more.
  void near_to_far(std::span<const double> ray,
                   const std::function<double(std::uint32_t)>& visit) const;

 private:
  struct Tree;
  std::unique_ptr<const Tree> tree_;
};

}  // namespace exact4::peer
