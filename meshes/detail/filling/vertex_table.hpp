#pragma once

#include <gmpxx.h>

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include <exact4/kernel/numbers/detail/integer_vector.hpp>
#include <exact4/kernel/numbers/sign.hpp>

namespace exact4::detail::meshing {

using Vertex = std::uint32_t;
using Segment = std::array<Vertex, 2>;
using Triangle = std::array<Vertex, 3>;
using Tetrahedron = std::array<Vertex, 4>;

/// A point of R^3 as a positive weight and three numerators, or a plane as its coefficients.
using Row = IntegerVector<4>;

/// Its product with d is the determinant of the rows a, b, c, d.
Row plane_through(const Row& a, const Row& b, const Row& c);

/// Points of R^3. Approximate coordinates serve to choose between meshes; whether a mesh is valid
/// rests on exact signs. Needs the default floating-point mode.
class Frame {
 public:
  /// The points must not all be equal. They set the origin and the scale of near().
  explicit Frame(std::vector<Row> points);

  Vertex size() const { return static_cast<Vertex>(points_.size()); }
  const Row& exact(Vertex vertex) const { return points_[vertex].exact; }
  /// Within [-1, 1] for the first points, and then off by less than `tolerance`.
  const Vector3& near(Vertex vertex) const { return points_[vertex].near; }
  static constexpr double tolerance = 0x1p-48;

  Vertex add(Row point);
  void move(Vertex vertex, Row point);
  void remove_last() { points_.pop_back(); }
  /// Adds the corners of a positive tetrahedron far round the first points.
  Tetrahedron add_enclosure();

  /// Vertices with a tag in common are coplanar, which no filter could prove. Tags must ascend.
  void tag(Vertex vertex, std::uint32_t plane);
  /// Gives the vertex the tags that all of `hull` have.
  void inherit_tags(Vertex vertex, std::span<const Vertex> hull);

  /// The sign of det[b-a, c-a, d-a].
  Sign orientation(const Tetrahedron& corners) const;

  /// A point near the mean of these, and in the relative interior of their hull.
  Row middle(std::span<const Vertex> vertices) const;
  /// The nearest point of a binary grid with about 2^bits steps across the first points.
  Row snapped(const Row& point, long bits) const;

 private:
  struct Entry {
    Row exact;
    Vector3 near{};
    double magnitude = 0;
    std::vector<std::uint32_t> tags{};
  };
  /// mantissa * 2^exponent.
  struct Scaled {
    double mantissa;
    long exponent;
  };

  std::array<Scaled, 3> offset_of(const Row& point) const;
  void approximate(Entry& entry, const std::array<Scaled, 3>& offset) const;
  bool share_tag(const Tetrahedron& corners) const;

  std::vector<Entry> points_;
  long exponent_ = 0;
};

/// first_factor * first + second_factor * second.
Row combination(const mpz_class& first_factor, const Row& first, const mpz_class& second_factor,
                const Row& second);

/// The point that is about 2^-halvings of the way from `from` to `to`, or with `away` as far in the
/// opposite direction; that takes at least one halving.
Row step(const Row& from, const Row& to, long halvings, bool away);

}  // namespace exact4::detail::meshing
