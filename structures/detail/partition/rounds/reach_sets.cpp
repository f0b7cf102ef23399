#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact4/structures/detail/partition/rounds/reach_sets.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

#include <exact4/kernel/detail/placements.hpp>
#include <exact4/predicates/detail/lane_bits-inl.hpp>
#include <exact4/structures/detail/object_blocks.hpp>
#include <exact4/structures/detail/partition/rounds/reach_sets.hpp>

HWY_BEFORE_NAMESPACE();
namespace exact4::detail::HWY_NAMESPACE {
namespace {

using partition::FloatTetrahedron;
using partition::ReachMarks;
using partition::ReachSets;

constexpr std::size_t word_bits = 16;
constexpr std::size_t directions = ReachMarks::directions;
// One cache line more than a set needs, so that the sets do not all compete for the same lines.
constexpr std::size_t set_words = ReachSets::tile / word_bits + 32;

// With B an object's size, and in units of 2^-24 B: its four coordinates are off by 2 each, their
// sum by 9 more, and adding this bound by 4. A piece's end, which is within B too, is off by 13.
constexpr float reach_error = 64 * 0x1p-24F;

/// Each coordinate of all directions.
constexpr auto coordinates = [] {
  std::array<std::array<float, directions>, 4> rows{};
  for (std::size_t direction = 0; direction < directions; ++direction) {
    std::size_t digits = direction + (direction < directions / 2 ? 0 : 1);
    for (std::size_t axis = 0; axis < 4; ++axis, digits /= 3)
      rows[axis][direction] = static_cast<float>(digits % 3) - 1;
  }
  return rows;
}();

}  // namespace

void place_marks(std::span<const FloatTetrahedron> objects, ReachMarks& all) {
  // The share of the objects beyond each mark but the first.
  constexpr std::array<double, ReachMarks::per_direction> shares{
      1, .94, .87, .78, .68, .58, .48, .39, .3, .22, .16, .11, .07, .04, .02, .007};
  std::vector<float> reaches(std::min<std::size_t>(objects.size(), 512));
  for (std::size_t direction = 0; direction < directions; ++direction) {
    for (std::size_t i = 0; i < reaches.size(); ++i) {
      partition::FloatQuad along{};
      for (std::size_t axis = 0; axis < 4; ++axis)
        along += coordinates[axis][direction] * objects[i].rows[axis];
      reaches[i] = std::max(std::max(along[0], along[1]), std::max(along[2], along[3]));
    }
    std::ranges::sort(reaches, std::greater());
    all.marks[0][direction] = -HUGE_VALF;
    for (std::size_t mark = 1; mark < shares.size(); ++mark) {
      all.marks[mark][direction] =
          reaches[static_cast<std::size_t>(shares[mark] * static_cast<double>(reaches.size()))];
    }
  }
}

ReachMarks::Choice choose_sets(const ReachMarks& all, const partition::FloatPiece& piece) {
  const hn::CappedTag<float, 16> d;
  const hn::RebindToSigned<decltype(d)> integers;
  // The last mark that the piece is beyond, and then the direction.
  std::array<std::int32_t, directions> keys;
  for (std::size_t first = 0; first < directions; first += hn::Lanes(d)) {
    auto start = hn::Zero(d);
    auto end = hn::Zero(d);
    for (std::size_t axis = 0; axis < 4; ++axis) {
      const auto coordinate = hn::LoadU(d, &coordinates[axis][first]);
      start = hn::MulAdd(coordinate, hn::Set(d, piece.ends[0][axis]), start);
      end = hn::MulAdd(coordinate, hn::Set(d, piece.ends[1][axis]), end);
    }
    auto key = hn::Iota(integers, static_cast<std::int32_t>(first));
    for (std::size_t mark = 1; mark < ReachMarks::per_direction; ++mark) {
      const auto is_beyond = hn::Ge(hn::Min(start, end), hn::LoadU(d, &all.marks[mark][first]));
      key = hn::Add(key, hn::IfThenElseZero(hn::RebindMask(integers, is_beyond),
                                            hn::Set(integers, directions)));
    }
    hn::StoreU(key, integers, &keys[first]);
  }
  // No two keys are equal, so each is the greatest under the one before.
  ReachMarks::Choice choice;
  auto before = hn::Set(integers, ReachMarks::set_count);
  for (std::uint16_t& set : choice) {
    auto greatest = hn::Zero(integers);
    for (std::size_t first = 0; first < directions; first += hn::Lanes(d)) {
      const auto key = hn::LoadU(integers, &keys[first]);
      greatest = hn::Max(greatest, hn::IfThenElseZero(hn::Lt(key, before), key));
    }
    before = hn::MaxOfLanes(integers, greatest);
    set = static_cast<std::uint16_t>(hn::GetLane(before));
  }
  return choice;
}

void fill_sets(const ReachMarks& all, std::span<const FloatTetrahedron> objects,
               std::vector<std::uint16_t>& bits) {
  const hn::CappedTag<float, word_bits> d;
  constexpr std::size_t tile = ReachSets::tile;
  bits.assign(ReachMarks::set_count * set_words, 0);
  // By block of objects: each coordinate of each vertex, and then the error.
  std::vector<std::array<std::array<float, word_bits>, 17>> blocks(
      blocks_for(objects.size(), word_bits));
  for (std::size_t i = 0; i < objects.size(); ++i) {
    auto& rows = blocks[i / word_bits];
    for (std::size_t k = 0; k < 16; ++k) rows[k][i % word_bits] = objects[i].rows[k % 4][k / 4];
    rows[16][i % word_bits] = reach_error * objects[i].size;
  }
  std::array<std::array<float, tile>, 2> reaches;
  for (std::size_t direction = 0; direction < directions / 2; ++direction) {
    for (std::size_t i = 0; i < blocks.size() * word_bits; i += hn::Lanes(d)) {
      const auto row = [&](std::size_t k) {
        return hn::LoadU(d, &blocks[i / word_bits][k][i % word_bits]);
      };
      auto least = hn::Set(d, HUGE_VALF);
      auto most = hn::Set(d, -HUGE_VALF);
      for (std::size_t vertex = 0; vertex < 4; ++vertex) {
        auto along = hn::Zero(d);
        for (std::size_t axis = 0; axis < 4; ++axis)
          along =
              hn::MulAdd(row(4 * vertex + axis), hn::Set(d, coordinates[axis][direction]), along);
        least = hn::Min(least, along);
        most = hn::Max(most, along);
      }
      hn::StoreU(hn::Add(row(16), most), d, &reaches[0][i]);
      hn::StoreU(hn::Sub(row(16), least), d, &reaches[1][i]);
    }
    for (std::size_t side = 0; side < 2; ++side) {
      const std::size_t own = side == 0 ? direction : directions - 1 - direction;
      for (std::size_t mark = 0; mark < ReachMarks::per_direction; ++mark) {
        std::uint16_t* const set = &bits[(mark * directions + own) * set_words];
        const auto place = hn::Set(d, all.marks[mark][own]);
        for (std::size_t word = 0; word < blocks.size(); ++word) {
          std::uint64_t beyond = 0;
          for (std::size_t lane = 0; lane < word_bits; lane += hn::Lanes(d)) {
            const auto reach = hn::LoadU(d, &reaches[side][word * word_bits + lane]);
            beyond |= lane_bits(d, hn::Ge(reach, place)) << lane;
          }
          set[word] = static_cast<std::uint16_t>(beyond);
        }
        set[blocks.size() - 1] &= first_lanes(objects.size() - (blocks.size() - 1) * word_bits);
      }
    }
  }
}

std::size_t intersect_sets(const std::uint16_t* bits, const ReachMarks::Choice& choice,
                           std::uint16_t* positions) {
  const hn::CappedTag<std::uint16_t, 32> d;
  std::array<std::uint16_t, ReachSets::tile / word_bits> common;
  for (std::size_t word = 0; word < common.size(); word += hn::Lanes(d)) {
    auto in_all = hn::Set(d, 0xffff);
    for (const std::size_t set : choice)
      in_all = hn::And(in_all, hn::LoadU(d, bits + set * set_words + word));
    hn::StoreU(in_all, d, &common[word]);
  }
  // Few bits are set, so the words that have any are listed first, which needs no branch.
  const auto long_word = [&](std::size_t index) {
    const std::uint16_t* const four = &common[4 * index];
    return four[0] | std::uint64_t{four[1]} << 16 | std::uint64_t{four[2]} << 32 |
           std::uint64_t{four[3]} << 48;
  };
  std::array<std::uint64_t, ReachSets::tile / 64> words;
  std::array<std::uint16_t, ReachSets::tile / 64> firsts;
  std::size_t left = 0;
  for (std::size_t index = 0; index < words.size(); ++index) {
    words[left] = long_word(index);
    firsts[left] = static_cast<std::uint16_t>(64 * index);
    left += words[left] != 0 ? 1 : 0;
  }
  std::size_t count = 0;
  while (left > 0) {
    const std::size_t before = std::exchange(left, 0);
    for (std::size_t i = 0; i < before; ++i) {
      const std::uint64_t word = words[i];
      positions[count++] = static_cast<std::uint16_t>(firsts[i] + std::countr_zero(word));
      firsts[left] = firsts[i];
      words[left] = word & (word - 1);
      left += words[left] != 0 ? 1 : 0;
    }
  }
  return count;
}

}  // namespace exact4::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace exact4::detail {

HWY_EXPORT(place_marks);
HWY_EXPORT(choose_sets);
HWY_EXPORT(fill_sets);
HWY_EXPORT(intersect_sets);

partition::ReachMarks::ReachMarks(std::span<const FloatTetrahedron> objects) {
  HWY_DYNAMIC_DISPATCH(place_marks)(objects, *this);
}

partition::ReachMarks::Choice partition::ReachMarks::choose(const FloatPiece& piece) const {
  return HWY_DYNAMIC_DISPATCH(choose_sets)(*this, piece);
}

void partition::ReachSets::build(const ReachMarks& marks,
                                 std::span<const FloatTetrahedron> objects) {
  count_placements(objects.size());
  HWY_DYNAMIC_DISPATCH(fill_sets)(marks, objects, bits_);
}

std::size_t partition::ReachSets::select(const ReachMarks::Choice& choice,
                                         std::array<std::uint16_t, tile>& positions) const {
  return HWY_DYNAMIC_DISPATCH(intersect_sets)(bits_.data(), choice, positions.data());
}

}  // namespace exact4::detail
#endif
