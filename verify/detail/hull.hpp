#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include <exact4/verify/detail/flat.hpp>

namespace exact4::detail::verify {

/// A vertex of a convex polytope, with a bit for each of the polytope's forms that is zero there.
struct Corner {
  Vector point;
  std::uint64_t zeros;
};

/// How a point lies to a hull: a bit for each form that is zero there, or negative.
struct Signs {
  unsigned zeros = 0;
  unsigned negatives = 0;
};

/// The convex hull of four points: where its equations are zero and its other forms, one for each
/// facet, are not negative. The forms that are zero at a point tell which open face holds it.
class TetrahedronHull {
 public:
  /// A square has the most: two equations and four facets.
  static constexpr int most_forms = 6;

  TetrahedronHull() = default;
  explicit TetrahedronHull(const std::array<Vector, 4>& points);

  /// The bits of the equations.
  unsigned equations() const { return equations_; }
  /// The hull's vertices, each once.
  const std::vector<Corner>& corners() const { return corners_; }
  /// The zeros of each open face.
  const std::vector<unsigned>& faces() const { return faces_; }
  /// A bit for each of the four points that is a vertex of this face, and equals no earlier one.
  unsigned points_of(unsigned zeros) const;

  Signs signs_at(const Vector& point) const;
  bool holds(Signs signs) const {
    return signs.negatives == 0 && (signs.zeros & equations_) == equations_;
  }

  /// The vertices of a polytope's part in the hull. The zeros of its own forms must leave the
  /// lowest `most_forms` bits clear, which get those of the hull.
  std::vector<Corner> clip(std::vector<Corner> polytope) const;

 private:
  void add_facet(const Flat& whole, const Flat& part, const std::array<Vector, 4>& points);

  std::vector<Vector> forms_;
  unsigned equations_ = 0;
  std::vector<Corner> corners_;
  std::vector<int> positions_;  // Of the corners among the four points.
  std::vector<unsigned> faces_;
};

}  // namespace exact4::detail::verify
