#pragma once

#include <gmpxx.h>

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include <exact4/kernel/numbers/detail/integer_vector.hpp>
#include <exact4/kernel/numbers/sign.hpp>

// The geometry of the filling: points of R^3 in homogeneous integers, their orientations, and ways
// to make new points whose numbers stay short.
namespace exact4::detail::filling {

using Vertex = std::uint32_t;
using Segment = std::array<Vertex, 2>;
using Triangle = std::array<Vertex, 3>;
using Tetrahedron = std::array<Vertex, 4>;

/// The point's image in the other three coordinates.
Homogeneous<3> drop_axis(Homogeneous<4> point, int axis);
/// The point's x, y and z.
inline Homogeneous<3> drop_w(const Point& point) { return drop_axis(to_homogeneous(point), 3); }

/// The inverse of drop_w().
inline Point at_w0(const Homogeneous<3>& point) {
  return to_point(Homogeneous<4>{point[0], point[1], point[2], 0, point[3]});
}

/// The affine function whose product with a point d is det[b-a, c-a, d-a] times the four weights.
Homogeneous<3> plane_through(const Homogeneous<3>& a, const Homogeneous<3>& b,
                             const Homogeneous<3>& c);

/// Points of R^3, each exact and in doubles. The doubles serve to filter signs and to choose
/// between meshes; whether a mesh is valid rests on exact signs. Needs the default floating-point
/// mode.
class VertexTable {
 public:
  /// The first points, which must not all be equal. They set the origin and the scale of near().
  explicit VertexTable(std::vector<Homogeneous<3>> points);

  Vertex size() const { return static_cast<Vertex>(entries_.size()); }
  const Homogeneous<3>& exact(Vertex vertex) const { return entries_[vertex].exact; }
  /// Within [-1, 1] for the first points, and then off by less than `tolerance`.
  const Vector3& near(Vertex vertex) const { return entries_[vertex].near; }
  static constexpr double tolerance = 0x1p-48;

  Vertex add(Homogeneous<3> point);
  void move(Vertex vertex, Homogeneous<3> point);
  void remove_last() { entries_.pop_back(); }
  /// Adds the corners of a positive tetrahedron far round the first points.
  Tetrahedron add_enclosure();
  /// Adds just one of those four.
  Vertex add_enclosure_corner(int index);

  /// Declares that the vertex lies in the plane of this number, so that orientation() finds four
  /// such
  /// vertices flat without big integers. Each vertex must get its tags in ascending order.
  void tag(Vertex vertex, std::uint32_t plane);
  /// Gives the vertex the tags that all of `hull` have.
  void inherit_tags(Vertex vertex, std::span<const Vertex> hull);

  /// The sign of det[b-a, c-a, d-a].
  Sign orientation(const Tetrahedron& corners) const;

  /// A point near the mean of these, and in the relative interior of their hull.
  Homogeneous<3> middle(std::span<const Vertex> vertices) const;
  /// The nearest point of a binary grid with about 2^bits steps across the first points.
  Homogeneous<3> snapped(const Homogeneous<3>& point, long bits) const;

 private:
  struct Entry {
    Homogeneous<3> exact;
    Vector3 near{};
    double magnitude = 0;
    std::vector<std::uint32_t> tags{};
  };
  /// mantissa * 2^exponent.
  struct Scaled {
    double mantissa;
    long exponent;
  };

  std::array<Scaled, 3> offset_of(const Homogeneous<3>& point) const;
  void approximate(Entry& entry, const std::array<Scaled, 3>& offset) const;
  bool share_tag(const Tetrahedron& corners) const;

  std::vector<Entry> entries_;
  long exponent_ = 0;
};

/// first_factor * first + second_factor * second.
Homogeneous<3> combination(const mpz_class& first_factor, const Homogeneous<3>& first,
                           const mpz_class& second_factor, const Homogeneous<3>& second);

/// The point that is about 2^-halvings of the way from `from` to `to`, or with `away` as far in the
/// opposite direction; that takes at least one halving.
Homogeneous<3> step(const Homogeneous<3>& from, const Homogeneous<3>& to, long halvings, bool away);

}  // namespace exact4::detail::filling
