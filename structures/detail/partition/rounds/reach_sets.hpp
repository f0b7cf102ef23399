#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include <exact4/structures/detail/partition/rounds/tetrahedron.hpp>

// Finds the objects that reach out as far as a piece. There are 80 *directions*, whose coordinates
// are -1, 0 or 1, and along each there are some *marks*. Each mark has the set of the objects with
// a vertex beyond it. If a whole piece lies beyond a mark, all that it meets are in that set; so it
// intersects the smallest such sets.
namespace exact4::detail::partition {

struct ReachMarks {
  static constexpr std::size_t directions = 80;
  static constexpr std::size_t per_direction = 16;
  static constexpr std::size_t set_count = directions * per_direction;
  /// The sets that one piece takes.
  using Choice = std::array<std::uint16_t, 12>;

  /// Places the marks at quantiles of the first objects.
  explicit ReachMarks(std::span<const FloatTetrahedron> objects);

  Choice choose(const FloatPiece& piece) const;

  /// Each direction's marks ascend from minus infinity. Direction 79 - i is the opposite of i.
  std::array<std::array<float, directions>, per_direction> marks;
};

/// The sets of one tile of objects, small enough to stay in cache.
class ReachSets {
 public:
  static constexpr std::size_t tile = 2048;

  void build(const ReachMarks& marks, std::span<const FloatTetrahedron> objects);
  /// Writes the positions in the tile of those in all these sets, and returns how many there are.
  std::size_t select(const ReachMarks::Choice& choice,
                     std::array<std::uint16_t, tile>& positions) const;

 private:
  std::vector<std::uint16_t> bits_;
};

}  // namespace exact4::detail::partition
