#pragma once

#include <optional>
#include <vector>

#include <exact4/kernel/detail/random.hpp>
#include <exact4/solids/detail/rounding/working_mesh.hpp>

// The geometry of edits. mender.hpp has the method and the terms.
namespace exact4::detail::rounding {

/// Two faces without a common vertex that come within reach of each other at inner points.
struct Touch {
  /// Not the larger of the two.
  Face first;
  Face second;
};

/// The place of a fault in one or two pieces, and the edits that might mend it. They put vertices
/// on a grid as fine as the doubles at the largest of these pieces' coordinates, so that a fine
/// part near the origin is not moved by the units of a far one.
class EditProposer {
 public:
  /// The pieces may be the same. `original` and `working` must outlive this.
  EditProposer(const Original& original, const WorkingMesh& working, Id first, Id second);

  /// The smallest faces come first. None has more than `largest` vertices.
  std::vector<Touch> touches(std::size_t largest = 5) const;

  /// Joins the two faces where they touch, at the first one if that is a vertex and `stays`.
  std::optional<Edit> weld(const Touch& touch, bool stays) const;
  /// Moves the vertex to a random point, within `radius` steps of the middle of what it stands for.
  std::optional<Edit> nudge(std::uint32_t id, double radius, Random& random) const;

 private:
  Vector4 place_of(std::uint32_t id) const;
  bool seems_near(const Touch& touch) const;
  std::optional<Vertex> junction(const Touch& touch) const;
  std::optional<Vertex> moved(const Vertex& vertex, const Vector4& steps) const;
  bool is_within_reach(const Vertex& vertex) const;

  const Original& original_;
  const WorkingMesh& working_;
  Face first_;
  Face second_;
  Vector4 grid_{};  // In units.
};

}  // namespace exact4::detail::rounding
