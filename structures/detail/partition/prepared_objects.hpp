#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include <exact4/structures/detail/partition/domain.hpp>
#include <exact4/structures/index.hpp>

// The objects in single precision, and what can be proved of an object and a box.
namespace exact4::detail::partition {

/// How an object is stored and filtered. The Pluecker coordinates of a sliver are too inaccurate to
/// prove much, so it is enclosed in slabs instead.
enum class ObjectClass : unsigned char {
  thick,  ///< A tetrahedron, by its Pluecker coordinates. Only these can be wide.
  thin,   ///< A sliver or a lower simplex, by two slabs that hold it.
  flat,   ///< A 2-flat, by its Pluecker coordinates.
};

/// What is proved of an object and a padded box.
enum class BoxRelation : unsigned char {
  clear,    ///< Its hyperplane misses the box.
  outside,  ///< The object misses the box, though its hyperplane may not.
  wide,     ///< Within the box, its hyperplane lies inside it.
  narrow,   ///< None of these is proved.
};

/// The ids that a cell holds.
struct CellContents {
  std::vector<Id> wide;
  std::vector<Id> narrow;
};

/// A cell's box grown by cell_margin, both by its corners and by its centre and half-widths.
struct PaddedBox {
  explicit PaddedBox(const Box& cell);

  Box box;
  std::array<float, 4> centre;
  std::array<float, 4> half;
};

/// The points at which normal . point + offset is not negative.
struct Halfspace {
  Vector4 normal;
  double offset;
};

/// A part of an object, as an interval of the parameter s of its SweptBox.
struct EdgeInterval {
  float from = -1;
  float to = 1;
};

/// The objects in the domain's frame, in the forms that building needs.
class PreparedObjects {
 public:
  static constexpr std::size_t row_floats = 10;
  static constexpr std::size_t feature_floats = 45;

  PreparedObjects(const Shapes& objects, const FilterFrame& frame);

  std::size_t size() const { return classes_.size(); }
  std::size_t bytes() const;
  ObjectClass class_of(Id id) const { return classes_[id]; }
  std::size_t count_thick(std::span<const Id> ids) const;

  /// For a thin object, its two slabs: the coefficients of x, y, z, w and 1 in two functions that
  /// stay within [-1, 1] on it, even as evaluated in single precision. For a flat, its Pluecker
  /// coordinates.
  const float* row(Id id) const { return rows_.get() + id * row_floats; }
  /// For a thick object, the Pluecker coordinates of it and its four faces, as by write_features().
  const float* features(Id id) const { return features_.get() + id * feature_floats; }
  /// For a thick object, the coefficients of x, y, z, w and 1 in its hyperplane.
  std::array<float, 5> hyperplane(Id id) const;

  BoxRelation relation(Id id, const PaddedBox& padded, EdgeInterval stretch = {}) const;
  /// An interval that holds the object's points in [-1, 1]^4 that lie in all the halfspaces. If
  /// `from` exceeds `to`, there are none.
  EdgeInterval stretch_in(Id id, std::span<const Halfspace> halfspaces) const;
  /// Those of the ids that may meet the box.
  CellContents divide(std::span<const Id> ids, const Box& box) const;
  /// The same for both sides of a cut through the box.
  std::array<CellContents, 2> halve(std::span<const Id> ids, const Box& box, int axis,
                                    float cut) const;
  /// Roughly the middle of the object's part in a bounded box.
  std::array<float, 4> middle(Id id, const PaddedBox& padded) const;

 private:
  /// A box swept along a segment, which holds the object far more tightly than a bounding box if
  /// that is long and slanted: the points within `radius`, on each axis, of origin + s /
  /// inverse_speed, for |s| <= 1.
  struct SweptBox {
    std::array<float, 4> origin;
    std::array<float, 4> inverse_speed;
    std::array<float, 4> radius;

    /// The least and the greatest s at which it meets the box; the first is greater if it never
    /// does.
    std::array<float, 2> within(const PaddedBox& padded) const;
    /// Whether it fits so well that testing the slabs too would not pay.
    bool is_slim() const { return radius[0] + radius[1] + radius[2] + radius[3] < 0x1p-3F; }
  };

  void describe(Id id, const ShapeView& object, const FilterFrame& frame);
  void fetch(Id id) const;
  BoxRelation thick_relation(Id id, const PaddedBox& padded) const;

  std::vector<ObjectClass> classes_;
  std::size_t thick_count_ = 0;
  std::unique_ptr<SweptBox[]> swept_boxes_;
  std::unique_ptr<float[]> rows_;
  std::unique_ptr<float[]> features_;
};

}  // namespace exact4::detail::partition
