#pragma once

#include <array>
#include <span>

#include <exact4/kernel/detail/random.hpp>
#include <exact4/meshes/detail/corners.hpp>
#include <exact4/structures/index.hpp>

// Winding numbers are counted along rays, by exact orientations. A ray *grazes* if it may meet a
// simplex other than by crossing its interior or starting on it. It is then given up for another.
// Nearly every direction is good, so the random choices cost time, never truth.
namespace exact4::detail {

/// Draws rays amid tetrahedra, triangles in R^3 or segments in R^2. Filters fail on a ray whose two
/// points are far closer, or far further apart, than the corners of what it meets. So on each axis
/// its step is the median extent of the simplices, which no single vertex and no translation
/// affects.
class RayChooser {
 public:
  explicit RayChooser(const Shapes& simplices);

  /// The largest of those extents.
  double reach() const;
  /// The second point of a ray; never `from` itself.
  Point operator()(const Point& from, Random& random) const;

 private:
  std::array<double, 4> extents_{};
};

/// Calls cross(id, turn) for the simplices that a ray meets. The turns add up to the winding number
/// just beyond `from`; that of a simplex which holds `from` is 0. Returns false if the ray grazes.
template <class Cross>
bool follow_ray(const Mesh& mesh, const Point& from, const Point& through, std::span<const Id> met,
                const Cross& cross) {
  for (const Id id : met) {
    const Corners corners(mesh, id);
    const Sign side = corners.position_of(from) < 4 ? Sign::zero : corners.side_of(from);
    if (side != Sign::zero) {
      if (!corners.is_passed_cleanly(from, through)) return false;
      cross(id, -static_cast<int>(side));
    } else if (corners.side_of(through) != Sign::zero) {
      cross(id, 0);
    } else if (!corners.is_flat()) {
      return false;
    }
  }
  return true;
}

}  // namespace exact4::detail
