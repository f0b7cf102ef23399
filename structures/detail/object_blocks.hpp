#pragma once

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

class BoxBlocks {
 public:
  BoxBlocks() = default;
  BoxBlocks(std::size_t count, std::size_t width);

  void set(std::size_t position, const Box& box);
  /// The box round all of one block.
  Box hull(std::size_t block) const;

  const float* block(std::size_t index) const { return floats_.data() + index * 8 * width_; }
  std::size_t count() const { return count_; }
  std::size_t bytes() const { return floats_.bytes(); }

 private:
  std::size_t count_ = 0;
  std::size_t width_ = 0;
  AlignedFloats floats_;
};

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
