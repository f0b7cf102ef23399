#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>

#include <exact4/kernel/detail/view.hpp>

namespace exact4::detail {

/// Differences take one bit more, which leaves two spare bits a row. Hadamard's bound on a
/// determinant of order n takes under 1.3 a row, so it fits in n words.
inline constexpr int one_word_bits = 61;

/// Scales each axis of some points of R^4, all doubles, by a power of two to integers below 2^bits
/// in magnitude, and returns `bits`. Returns nothing if that needs more than one_word_bits.
std::optional<int> scale_to_words(std::span<const PointView> points,
                                  std::array<std::int64_t, max_dimension>* integers);

}  // namespace exact4::detail
