#pragma once

#include <array>
#include <span>

#include <exact4/kernel/numbers/detail/ball.hpp>
#include <exact4/kernel/numbers/vector.hpp>
#include <exact4/structures/detail/shape_list.hpp>
#include <exact4/structures/index.hpp>

// Pluecker coordinates as balls, in a dimension that is chosen at run time. Vectors are
// homogeneous: the last axis is 1 for points and 0 for directions. The *wedge* of k vectors, of
// *grade* k, lists their k-by-k minors: one for each set of k axes, in the order of the sets' bit
// masks.
namespace exact4::detail::multilevel {

inline constexpr int max_axes = max_dimension + 1;
/// The most coordinates of a wedge: 7 choose 3.
inline constexpr std::size_t max_wedge = 35;

using HomogeneousBalls = Vector<Ball, max_axes>;
using Wedge = std::array<Ball, max_wedge>;

/// The bit masks of all sets of `grade` axes out of `axes`, ascending.
std::span<const unsigned char> axis_sets(int axes, int grade);

void wedge(int axes, std::span<const HomogeneousBalls> vectors, Wedge& result);

/// The Hodge dual, in place: its dot product with the wedge of any other `axes - grade` vectors is
/// det(those vectors, its own).
void dualise(int axes, int grade, Wedge& wedge);

/// Writes the wedge, times `sign`, as floats of length at most 1 that are within 2^-23 of a
/// positive multiple of the true wedge. Wide balls give a short vector, down to zero, which proves
/// no sign.
void write_unit(std::span<const Ball> wedge, double sign, float* unit);

/// A shift and a scale for each axis, which put most of some shapes near the origin. Any chart
/// gives the same signs; a fitting one lets single precision prove them.
class Chart {
 public:
  Chart(const ShapeList& shapes, std::span<const Id> ids, int dimension);

  int axes() const { return dimension_ + 1; }
  /// A generator in the chart. For a point and `from` >= 0, it is the difference from that point.
  HomogeneousBalls generator(const ShapeView& shape, int index, int from) const;
  /// The wedge of a shape's generators, but for `omitted` if that is not negative.
  void span(const ShapeView& shape, int omitted, Wedge& result) const;

 private:
  int dimension_;
  std::array<double, max_dimension> centre_{};
  std::array<double, max_dimension> scale_{};
};

}  // namespace exact4::detail::multilevel
