#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include <exact4/kernel/numbers/vector.hpp>
#include <exact4/predicates/detail/box_filter.hpp>

// The part of space that is divided, and queries as intervals of a parameter t within it.
namespace exact4::detail::partition {

/// Stands for infinity in the sides of a cell.
inline constexpr float endless = 0x1p100F;

/// A cell keeps the objects within this distance of it. That far exceeds the error of Path::at, so
/// a query may be cut at a rounded t, and still loses no hit on or near the cut.
inline constexpr float cell_margin = 0x1p-20F;

/// The parts of a box below and above a cut normal to an axis.
inline std::array<Box, 2> halves(const Box& box, int axis, float cut) {
  std::array<Box, 2> sides{box, box};
  sides[0].high[axis] = cut;
  sides[1].low[axis] = cut;
  return sides;
}

/// A box in double precision.
struct DoubleBox {
  Vector4 low;
  Vector4 high;
};

/// A query's line in the frame.
struct Path {
  /// Within 2^-34 of the true point on each axis, if that lies in [-2, 2].
  Vector4 at(double t) const { return origin + t * direction; }

  /// About the least and the greatest t in the range; the first is greater if there is none.
  std::array<double, 2> within(const DoubleBox& range) const;

  Vector4 origin;
  Vector4 direction;
};

/// The interval from <= t < to of one query. Its pieces tile it exactly, so each common point with
/// an object belongs to just one of them.
struct QueryPiece {
  double from;
  double to;
  std::uint32_t query = 0;  ///< The query's place in its batch.
};

/// A query, cut down to its part within the padded bounding box of the objects.
struct ClippedQuery {
  Path path;
  QueryPiece piece;  ///< Empty if it stays clear of all objects.
};

/// The box in which typical queries come near the objects, and a frame that is zoomed to it.
class Domain {
 public:
  Domain(const Shapes& objects, const Shapes& typical_queries);

  const FilterFrame& frame() const { return frame_; }
  /// Within [-1, 1]^4; or all of space, if the objects are flats.
  const Box& root() const { return root_; }

  /// Clips a query. Nothing for a stray: one that may meet an object outside the root, or whose
  /// numbers are too large or too small for the error bound of Path::at.
  std::optional<ClippedQuery> follow(const ShapeView& query) const;

 private:
  DoubleBox in_frame(const DoubleBox& world) const;
  std::optional<ClippedQuery> clip(const ShapeView& query) const;
  DoubleBox reach_of(const Shapes& queries) const;
  void zoom_to(const DoubleBox& range);

  FilterFrame frame_;
  Box root_;
  // Holds all objects, in the frame.
  DoubleBox hull_;
  bool is_bounded_;
};

}  // namespace exact4::detail::partition
