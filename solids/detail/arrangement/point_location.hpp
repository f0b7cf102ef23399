#pragma once

#include <exact4/solids/detail/arrangement/face_table.hpp>

// Finds the face that holds a point: within a tetrahedron by the tree of its cuts, and elsewhere by
// the first wall that a ray meets.
namespace exact4::detail::arrangement {

/// The history of a tetrahedron's cuts, which leads from a point to its face.
class SearchTree {
 public:
  SearchTree(const ArrangementState& state, Id host);

  /// The point must lie in the closed host.
  FaceCode locate(const InputCorners& corners, const Point& point) const;

 private:
  struct Branch {
    /// As in PieceNode.
    PieceId parts;
    /// The plane, or for a leaf the face.
    std::uint32_t value;
  };

  const InputHull& host_;
  std::vector<Branch> branches_;
  std::vector<InputHyperplane> planes_;
};

/// The face of a point of a closed tetrahedron.
FaceCode locate_within(const ArrangementState& state, Id host, const Point& point);

/// The walls with different cells on their sides, as obstacles to rays. No other face matters.
class Separators {
 public:
  /// `separates` is by wall.
  Separators(const ArrangementState& state, std::vector<bool> separates);

  bool empty() const { return owners_.empty(); }

  /// Draws a ray that meets their closures only by crossing them, and lists the sides at which it
  /// arrives, up to `most`. The origin must be in an open wall, or in no solid tetrahedron.
  std::vector<Side> shoot(const Point& origin, std::size_t most) const;

 private:
  std::optional<std::vector<Side>> try_ray(const Point& origin, const Point& direction,
                                           std::size_t most) const;

  const ArrangementState& state_;
  std::vector<bool> separates_;
  std::vector<Id> owners_;
  std::optional<Index> index_;
  double reach_ = 0;
};

}  // namespace exact4::detail::arrangement
