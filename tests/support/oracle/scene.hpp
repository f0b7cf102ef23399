#pragma once

#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <random>
#include <string>
#include <vector>

#include <exact4/kernel/detail/view.hpp>
#include <tests/support/oracle/linear_algebra.hpp>

// Seeded input on which shapes often touch, overlap, share vertices and collapse.
namespace exact4::test {

/// How the points of a small lattice become coordinates.
enum class Family {
  grid,            ///< As they are.
  rational,        ///< Under a rational affine map, which keeps every degeneracy.
  rounded,         ///< The same rounded to doubles, which nearly keeps them.
  mixed,           ///< Half of the shapes rational, half rounded.
  full_mantissa,   ///< Under an affine map whose images are doubles with some 50 bits in use.
  nudged,          ///< The same, with some coordinates moved to the next double.
  far,             ///< Rounded, and 2^15 to 2^52 times their size from the origin.
  extreme_scale,   ///< Rounded, after scaling by one power of two, from subnormal to 1e308.
  extreme_axes,    ///< Each axis scaled by its own such power.
  extreme_mixed,   ///< Each axis holds numbers of all those sizes.
  beyond_doubles,  ///< Rationals, on some axes too large or too small for any double.
  generic,         ///< Random doubles, off the lattice.
};

std::vector<Family> all_families();
std::ostream& operator<<(std::ostream& stream, Family family);

/// `usual`, or less for the families whose numbers have thousands of bits.
int affordable(int usual, Family family);

/// A kind of shape and its number of points.
struct Form {
  ShapeKind kind;
  int points;
};

inline constexpr Form point_form{ShapeKind::simplex, 1};
inline constexpr Form segment_form{ShapeKind::simplex, 2};
inline constexpr Form triangle_form{ShapeKind::simplex, 3};
inline constexpr Form tetrahedron_form{ShapeKind::simplex, 4};
inline constexpr Form pentatope_form{ShapeKind::simplex, 5};
inline constexpr Form ray_form{ShapeKind::ray, 2};

std::vector<Form> all_forms(int dimension = 4);
std::ostream& operator<<(std::ostream& stream, Form form);

/// A shape in any dimension.
struct AnyShape {
  detail::ShapeView view() const;

  Form form;
  int dimension;
  std::vector<double> nearest;
  std::vector<Rational> exact;  // Empty if every coordinate is a double.
};

/// The kind and every coordinate exactly, for the message of a failed test.
std::string describe(const detail::ShapeView& shape);
std::string describe(const Shape& shape);

/// The same draws on every platform, which the standard's distributions do not promise.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  std::uint64_t bits() { return engine_(); }
  /// Both ends included.
  std::int64_t between(std::int64_t low, std::int64_t high) {
    return low + static_cast<std::int64_t>(bits() % static_cast<std::uint64_t>(high - low + 1));
  }
  bool one_in(int chances) { return between(1, chances) == 1; }

  template <class List>
  const auto& pick(const List& list) {
    return list[bits() % list.size()];
  }

  template <class List>
  void shuffle(List& list) {
    for (std::size_t size = list.size(); size > 1; --size) {
      std::swap(list[size - 1], list[bits() % size]);
    }
  }

 private:
  std::mt19937_64 engine_;
};

struct Lattice {
  int dimension = 4;
  /// The dimension of the flat that holds the lattice; 0 draws one.
  int rank = 0;
  /// A shape's points lie in a block of 3 x 3 x ... lattice points. This is the number of places
  /// for that block along each axis: with 1 most shapes meet, with 10 few do.
  int places = 1;
};

/// Whether a shape keeps to one block of the lattice, or ranges over all of it.
enum class Size { small, large };

/// A source of shapes that share one lattice and one map.
class Scene {
 public:
  Scene(Family family, std::uint64_t seed, Lattice lattice = {});

  AnyShape any_shape(Form form, Size size = Size::small);
  /// These two are for R^4.
  Shape shape(Form form);
  Shapes shapes(Form form, std::size_t count, Size size = Size::small);

 private:
  using Node = std::vector<int>;

  void choose_embedding();
  void choose_map();
  void choose_affine_map();
  std::vector<Node> draw_nodes(int count, Size size);
  oracle::Vector place(const Node& node, bool round);

  Family family_;
  Lattice lattice_;
  Random random_;
  int reach_;                                // Embedded coordinates lie within [-reach_, reach_].
  std::vector<std::vector<int>> embedding_;  // By axis, the lattice axes that it sums.
  oracle::Matrix linear_;
  oracle::Vector shift_;
  oracle::Matrix ladders_;  // For extreme_mixed: by axis, its values in order.
  std::vector<Node> previous_;
};

}  // namespace exact4::test
