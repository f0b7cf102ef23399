#pragma once

#include <cstdint>
#include <optional>
#include <random>
#include <span>
#include <vector>

#include <exact4/structures/detail/partition/curved/cut.hpp>
#include <exact4/structures/detail/partition/packed_lists.hpp>

namespace exact4::detail::partition {

/// A tree of boxes that together hold a curved cell. The root is halved again and again, and a box
/// is dropped once Bernstein coefficients prove that a condition fails throughout it. What is
/// proved of an object in all the boxes is true in the cell.
class BoxCover {
 public:
  /// Boxes that the cell's boundary may cross are halved `depth` times.
  BoxCover(const Box& root, std::span<const Condition> conditions, int depth);

  std::size_t boxes_seen() const { return boxes_seen_; }
  /// The box round the cell, and those of the objects that may meet it.
  Cell divide(const PreparedObjects& prepared, std::span<const Id> ids) const;
  /// Some point in the cover near which the object is narrow.
  std::optional<Vector4> draw_point(const PreparedObjects& prepared, Id id,
                                    std::minstd_rand& random) const;

 private:
  struct Node {
    Box box;
    PaddedBox padded;
    std::array<std::uint32_t, 2> children;  // Equal for a leaf.
  };
  /// A condition that is undecided on a box, and where its coefficients on that box start in
  /// `forms_`.
  struct Open {
    Condition condition;
    std::size_t start;
  };
  /// Whether, in the boxes seen so far, the object's hyperplane may have points inside the object,
  /// and outside it. Inside alone makes it wide, and both make it narrow.
  struct Findings {
    bool may_be_inside = false;
    bool may_be_outside = false;
  };

  /// Covers the cell within a box, given a range of `open_`. Returns the node, or nothing if it is
  /// empty.
  std::optional<std::uint32_t> grow(const Box& box, std::size_t first_open, std::size_t end_open,
                                    int depth);
  void examine(const PreparedObjects& prepared, Id id, EdgeInterval stretch, const Node& node,
               Findings& findings) const;
  const Node* find_narrow_leaf(const PreparedObjects& prepared, Id id, const Node& node,
                               std::minstd_rand& random) const;

  std::vector<Node> nodes_;  // The root comes last.
  /// The linear conditions, which need no boxes to rule a thin or small object out.
  std::vector<Halfspace> halfspaces_;
  std::size_t boxes_seen_ = 0;
  // Stacks for grow().
  std::vector<Open> open_;
  std::vector<double> forms_;
  std::size_t forms_top_ = 0;
};

}  // namespace exact4::detail::partition
