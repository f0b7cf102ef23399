#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include <exact4/kernel/detail/view.hpp>
#include <exact4/kernel/mesh.hpp>
#include <exact4/kernel/numbers/vector.hpp>
#include <exact4/structures/index.hpp>

// What rounding must preserve. mender.hpp has the method and the terms.
namespace exact4::detail::rounding {

/// The exact mesh, and what a rounded one is measured against. Its space is that of the axes along
/// which its vertices differ, so triangles at one w are a surface in R^3.
class Original {
 public:
  /// `mesh` must outlive this, and lie within the range of doubles.
  Original(const Mesh& mesh, unsigned threads);

  const Mesh& mesh() const { return mesh_; }
  const Shapes& shapes() const { return shapes_; }
  ShapeView operator[](Id source) const { return view(shapes_, source); }
  std::size_t width() const { return mesh_.corners_per_simplex; }
  unsigned threads() const { return threads_; }

  std::span<const std::uint8_t> axes() const { return axes_; }
  /// The dimension of the space, less that of the simplices.
  int codimension() const { return static_cast<int>(axes_.size() + 1 - width()); }
  /// Of one point more than there are axes.
  Sign orientation(std::span<const PointView> points) const;

  /// For each axis, the unit in the last place of the largest coordinate.
  const Vector4& units() const { return units_; }
  Vector4 in_units(const double* point) const;

  /// Zero if the simplex is flat. Otherwise its orientation if it fills the space, or positive.
  Sign sign(Id source) const { return signs_[source]; }
  /// Whether the simplex is flat or reversed, and its source is not.
  bool is_spoilt(const ShapeView& simplex, Id source) const;

 private:
  Sign sign_of(const ShapeView& simplex) const;

  const Mesh& mesh_;
  Shapes shapes_;
  unsigned threads_;
  std::vector<std::uint8_t> axes_;
  Vector4 units_{};
  std::vector<Sign> signs_;
};

/// The gap between the doubles of this size.
double unit_in_last_place(double magnitude);

}  // namespace exact4::detail::rounding
