#pragma once

#include <algorithm>
#include <array>
#include <span>

#include <exact4/predicates/detail/box_filter.hpp>
#include <exact4/structures/detail/aligned_floats.hpp>
#include <exact4/structures/index.hpp>

// Objects laid out for the vector filters, `width` (a power of two) to a block. Lanes past the last
// object hold harmless values, and callers mask them off.
namespace exact4::detail {

constexpr std::size_t blocks_for(std::size_t count, std::size_t width) {
  return (count + width - 1) / width;
}

/// The lowest `count` bits, or all 64.
constexpr std::uint64_t first_lanes(std::size_t count) {
  return count >= 64 ? ~std::uint64_t{0} : (std::uint64_t{1} << count) - 1;
}

/// A block is a row of `Width` sides for each axis' low side, and then one for each high side.
template <class AnyBox, std::size_t Width>
class BoxBlocks {
 public:
  using Side = typename decltype(AnyBox::low)::value_type;
  static constexpr std::size_t axes = std::tuple_size_v<decltype(AnyBox::low)>;

  /// The boxes are yet to be set.
  explicit BoxBlocks(std::size_t count)
      : count_(count), floats_(blocks_for(count, Width) * Width * sizeof(AnyBox) / sizeof(float)) {
    for (std::size_t position = count; position % Width != 0; ++position) set(position, AnyBox{});
  }

  void set(std::size_t position, const AnyBox& box) {
    Side* const first = reinterpret_cast<Side*>(floats_.data()) + offset(position);
    for (std::size_t axis = 0; axis < axes; ++axis) {
      first[axis * Width] = box.low[axis];
      first[(axes + axis) * Width] = box.high[axis];
    }
  }

  AnyBox operator[](std::size_t position) const {
    AnyBox box;
    for (std::size_t axis = 0; axis < axes; ++axis) {
      box.low[axis] = sides(position)[axis * Width];
      box.high[axis] = sides(position)[(axes + axis) * Width];
    }
    return box;
  }

  /// The box round all of one block.
  AnyBox hull(std::size_t index) const {
    const std::size_t lanes = std::min(Width, count_ - index * Width);
    const Side* const rows = block(index);
    AnyBox box = (*this)[index * Width];
    for (std::size_t lane = 1; lane < lanes; ++lane) {
      for (std::size_t axis = 0; axis < axes; ++axis) {
        box.low[axis] = std::min(box.low[axis], rows[axis * Width + lane]);
        box.high[axis] = std::max(box.high[axis], rows[(axes + axis) * Width + lane]);
      }
    }
    return box;
  }

  const Side* block(std::size_t index) const { return data() + index * 2 * axes * Width; }
  /// Those of one box, which lie `Width` apart.
  const Side* sides(std::size_t position) const { return data() + offset(position); }
  std::size_t count() const { return count_; }
  std::size_t bytes() const { return floats_.bytes(); }

 private:
  static std::size_t offset(std::size_t position) {
    return position / Width * 2 * axes * Width + position % Width;
  }
  const Side* data() const { return reinterpret_cast<const Side*>(floats_.data()); }

  std::size_t count_;
  AlignedFloats floats_;
};

/// What the pair filter reads of each object.
class FeatureBlocks {
 public:
  FeatureBlocks() = default;
  /// In the given order of ids, or in the objects' own if that is empty.
  FeatureBlocks(const FilterFrame& frame, const Shapes& objects, std::span<const Id> order,
                std::size_t width);

  const float* block(std::size_t index) const { return floats_.data() + index * block_floats_; }
  std::size_t block_floats() const { return block_floats_; }
  std::size_t bytes() const { return floats_.bytes(); }

 private:
  std::size_t block_floats_ = 0;
  AlignedFloats floats_;
};

}  // namespace exact4::detail
