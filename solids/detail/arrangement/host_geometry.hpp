#pragma once

#include <exact4/solids/detail/arrangement/input_hull.hpp>

// All the arithmetic of cutting a host. Within it, a hyperplane of R^4 is a *plane*.
namespace exact4::detail::arrangement {

using PlaneId = std::uint32_t;
using PointId = std::uint32_t;

/// The planes and points within one hull, the host, in its barycentric coordinates. A plane is a
/// hyperplane's values at the host's vertices, and a point is where three planes meet. So numbers
/// never grow with the depth of cutting. Each is a ball, and an integer once that has not sufficed.
///
/// Plane i < 4 is where coordinate i is zero; a quadrilateral's facets are the planes 4 to 7.
/// The first points are the host's vertices.
class HostGeometry {
 public:
  explicit HostGeometry(const InputCorners& corners) : corners_(corners) {}

  void reset(const InputHull& host);
  const InputHull& host() const { return *host_; }

  PlaneId add_plane(const InputHyperplane& hyperplane);
  /// For a plane that was added.
  const InputHyperplane& hyperplane(PlaneId plane) const { return planes_[plane].hyperplane; }

  /// The planes must meet in one point of the host.
  PointId add_point(const std::array<PlaneId, 3>& planes);

  PlaneId last_plane(PointId point) const { return points_[point].planes[2]; }

  struct Size {
    std::size_t planes;
    std::size_t points;
  };
  Size size() const { return {planes_.size(), points_.size()}; }
  /// Forgets what was added since the geometry had this size.
  void shrink(const Size& size);
  std::size_t bytes() const;

  Sign side(PointId point, PlaneId plane);
  /// Positive if the points have the orientation of the vertices of a solid host.
  Sign orientation(const std::array<PointId, 4>& points);

  /// The point is the sum of the host's lifted vertices with these weights.
  const IntegerVector<4>& weights(PointId point);
  Homogeneous<4> lifted(PointId point);

 private:
  struct Plane {
    BallVector values;
    InputHyperplane hyperplane;
    bool has_exact = false;
    /// Known once it has exact values.
    bool holds_host = false;
  };
  struct MeetingPoint {
    BallVector weights;
    std::array<PlaneId, 3> planes;
    bool has_exact = false;
  };

  bool is_known_to_hold(PlaneId plane, const MeetingPoint& point) const;
  const IntegerVector<4>& exact_values(PlaneId plane);
  bool find_weights(PointId point);

  const InputCorners& corners_;
  const InputHull* host_ = nullptr;
  std::array<BallVector, 3> edges_;
  std::vector<Plane> planes_;
  std::vector<MeetingPoint> points_;
  // These never shrink, so that their integers keep their memory.
  std::vector<IntegerVector<4>> exact_planes_;
  std::vector<IntegerVector<4>> exact_points_;
  std::size_t exact_bytes_ = 0;
  std::array<mpz_class, 6> minors_;
  Homogeneous<4> function_;
  mpz_class value_;
};

}  // namespace exact4::detail::arrangement
