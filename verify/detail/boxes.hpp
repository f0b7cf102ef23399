#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <vector>

#include <exact4/verify/detail/claims.hpp>
#include <exact4/verify/detail/flat.hpp>

// Finds what may meet, by comparisons of integers alone.
namespace exact4::detail::verify {

/// A closed box. Each coordinate of a vertex is replaced by twice its rank among those of all
/// vertices, which keeps every comparison, and leaves the odd numbers for the values in between.
struct Box {
  static constexpr std::int64_t far = std::numeric_limits<std::int64_t>::max();
  std::array<std::int64_t, 4> low{far, far, far, far};
  std::array<std::int64_t, 4> high{-far, -far, -far, -far};

  void add(const Box& other);
  bool meets(const Box& other) const;
  /// For a convex set that is open in its flat, and so does not reach the bounds of its closure.
  Box opened() const;
  /// Without bounds on one of the axes 1 to 4.
  Box stretched(int axis) const;
};

std::vector<Box> boxes_of_points(const std::vector<Vector>& points);

/// Boxes, halved again and again by their centres.
class BoxTree {
 public:
  explicit BoxTree(std::vector<Box> boxes);

  /// The positions of the boxes that meet this one.
  std::vector<Id> meeting(const Box& box) const;

 private:
  static constexpr std::size_t leaf_size = 8;

  void split(std::size_t node, std::size_t first, std::size_t last);
  void collect(std::size_t node, std::size_t first, std::size_t last, const Box& box,
               std::vector<Id>& found) const;

  std::vector<Box> boxes_;
  std::vector<Id> order_;
  std::vector<Box> bounds_;  // Node n has the children 2 n + 1 and 2 n + 2.
};

}  // namespace exact4::detail::verify
