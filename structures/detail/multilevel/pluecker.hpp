#pragma once

#include <array>
#include <span>

#include <exact4/kernel/numbers/detail/ball.hpp>
#include <exact4/kernel/numbers/vector.hpp>
#include <exact4/structures/detail/shape_list.hpp>
#include <exact4/structures/index.hpp>

// Enclosures of Pluecker coordinates in any dimension up to max_dimension, chosen at run time. The
// last axis is 1 for points and 0 for directions. A wedge has one coordinate for each set of as
// many axes as it has vectors, in the order of the sets' bit masks.
namespace exact4::detail::multilevel {

inline constexpr int max_axes = max_dimension + 1;
/// The most coordinates of a wedge: 7 choose 3.
inline constexpr std::size_t max_wedge = 35;

using HomogeneousBalls = Vector<Ball, max_axes>;
using Wedge = std::array<Ball, max_wedge>;

/// The sets of `grade` among `axes` axes, ascending.
std::span<const unsigned char> axis_sets(int axes, int grade);

void wedge(int axes, std::span<const HomogeneousBalls> vectors, Wedge& result);

/// Turns a wedge into the coefficients that give det(other vectors, its vectors) from the others'.
void dualise(int axes, int grade, Wedge& wedge);

/// A positive multiple of the wedge, times `sign`: it is at most 1 long, and within 2^-23 of a true
/// multiple. It is shorter, down to zero, where the enclosures are wide.
void write_unit(std::span<const Ball> wedge, double sign, float* unit);

/// A shift and a scale for each axis, which put most of some shapes near the origin.
class Chart {
 public:
  Chart(const ShapeList& shapes, std::span<const Id> ids, int dimension);

  int axes() const { return dimension_ + 1; }
  /// A point is given as its difference from the point `from`, unless that is negative.
  HomogeneousBalls generator(const ShapeView& shape, int index, int from) const;
  /// The wedge of a shape's generators, but for `omitted` if that is not negative.
  void span(const ShapeView& shape, int omitted, Wedge& result) const;

 private:
  int dimension_;
  std::array<double, max_dimension> centre_{};
  std::array<double, max_dimension> scale_{};
};

}  // namespace exact4::detail::multilevel
