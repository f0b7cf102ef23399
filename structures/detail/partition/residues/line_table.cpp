#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact4/structures/detail/partition/residues/line_table.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include <algorithm>
#include <bit>
#include <cstring>

#include <exact4/predicates/detail/lane_bits-inl.hpp>
#include <exact4/structures/detail/partition/residues/line_table.hpp>

HWY_BEFORE_NAMESPACE();
namespace exact4::detail::HWY_NAMESPACE {
namespace {

using partition::LineTable;
using partition::ResidueRow;
using partition::row_prime;

// Multiplying by the prime's inverse modulo 2^32 takes its multiples, and nothing else, to the
// integers of at most this magnitude.
constexpr std::uint32_t largest_quotient = INT32_MAX / row_prime;
constexpr std::uint32_t row_inverse = [] {
  std::uint32_t inverse = row_prime;
  for (int step = 0; step < 4; ++step) inverse *= 2 - row_prime * inverse;
  return inverse;
}();
static_assert(row_inverse * row_prime == 1 &&
              std::int64_t{10} * (row_prime / 2) * (row_prime / 2) <= INT32_MAX);

/// The lanes of a block whose dot product with the row is a multiple of row_prime.
HWY_INLINE std::uint64_t lanes_matching(const LineTable::Block& block, const ResidueRow& row) {
  std::uint64_t found = 0;
#if HWY_TARGET == HWY_SCALAR
  for (std::size_t lane = 0; lane < LineTable::width; ++lane) {
    int sum = 0;
    for (std::size_t k = 0; k < row.size(); ++k)
      sum += row[k] * block.pairs[k / 2][2 * lane + k % 2];
    found |= std::uint64_t{sum * row_inverse + largest_quotient <= 2 * largest_quotient} << lane;
  }
#else
  const hn::CappedTag<std::int32_t, LineTable::width> d;
  const hn::Repartition<std::int16_t, decltype(d)> halves;
  const hn::RebindToUnsigned<decltype(d)> natural;
  for (std::size_t lane = 0; lane < LineTable::width; lane += hn::Lanes(d)) {
    auto sum = hn::Zero(d);
    auto rest = hn::Zero(d);
#pragma GCC unroll 5
    for (std::size_t k = 0; k < 5; ++k) {
      std::int32_t pair = 0;
      std::memcpy(&pair, &row[2 * k], sizeof pair);
      sum = hn::ReorderWidenMulAccumulate(d, hn::BitCast(halves, hn::Set(d, pair)),
                                          hn::Load(halves, &block.pairs[k][2 * lane]), sum, rest);
    }
    const auto quotient = hn::Mul(hn::BitCast(natural, hn::RearrangeToOddPlusEven(sum, rest)),
                                  hn::Set(natural, row_inverse));
    const auto shifted = hn::Add(quotient, hn::Set(natural, largest_quotient));
    found |= lane_bits(natural, hn::Lt(shifted, hn::Set(natural, 2 * largest_quotient + 1)))
             << lane;
  }
#endif
  return found;
}

HWY_NOINLINE void visit_lanes(const LineTable& table, std::size_t flat, LineTable::Cell cell,
                              std::size_t block, std::uint64_t lanes,
                              const LineTable::Visitor& visit) {
  for (; lanes != 0; lanes &= lanes - 1) {
    const std::size_t lane = std::countr_zero(lanes);
    if (block * LineTable::width + lane >= cell.size) return;
    visit(flat, table.position(cell.first_block + block, lane));
  }
}

}  // namespace

std::uint64_t match_rows(const LineTable& table, std::span<const ResidueRow> rows,
                         const std::uint16_t* cells, const LineTable::Visitor& visit) {
  const LineTable::Block* const blocks = table.blocks();
  const LineTable::Cell* const all_cells = table.cells();
  std::uint64_t tests = 0;
  for (std::size_t flat = 0; flat < rows.size(); ++flat) {
    const LineTable::Cell cell = all_cells[cells[flat]];
    tests += cell.size;
    std::size_t block = 0;
    do {
      const std::uint64_t lanes = lanes_matching(blocks[cell.first_block + block], rows[flat]);
      if (HWY_UNLIKELY(lanes != 0)) visit_lanes(table, flat, cell, block, lanes, visit);
    } while (++block * LineTable::width < cell.size);
  }
  return tests;
}

// The compiler makes vector code of this. All values stay below 2^16.
void write_cells(const partition::ResidueList& list, std::size_t first, std::uint16_t prime,
                 const partition::Field::Triple& slice, std::span<std::uint16_t> cells) {
  const auto reciprocal = static_cast<std::uint16_t>(0x10000 / prime);
  std::ranges::fill(cells, 0);
  for (const auto& form : list.forms) {
    const std::array columns{&form[0][first], &form[1][first], &form[2][first]};
    const auto [s0, s1, s2] = slice;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const auto sum =
          static_cast<std::uint16_t>(columns[0][i] * s0 + columns[1][i] * s1 + columns[2][i] * s2);
      // This quotient is right, or one too small.
      const auto quotient = static_cast<std::uint16_t>(std::uint32_t{sum} * reciprocal >> 16);
      const auto rest = static_cast<std::uint16_t>(sum - quotient * prime);
      cells[i] = cells[i] * prime + std::min<std::uint16_t>(rest, rest - prime);
    }
  }
}

}  // namespace exact4::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace exact4::detail {

HWY_EXPORT(match_rows);
HWY_EXPORT(write_cells);

namespace partition {

void find_cells(const ResidueList& list, std::size_t first, int prime, const Field::Triple& slice,
                std::span<std::uint16_t> cells) {
  if (!cells.empty()) HWY_DYNAMIC_DISPATCH(write_cells)(list, first, prime, slice, cells);
}

void LineTable::fill(const ResidueList& lines, std::span<const std::uint32_t> positions,
                     std::span<const std::uint16_t> cells, std::size_t cell_count) {
  cells_.assign(cell_count, {});
  for (const std::uint16_t cell : cells) ++cells_[cell].size;
  std::uint32_t block_count = 0;
  for (Cell& cell : cells_) {
    cell.first_block = block_count;
    block_count += std::max<std::uint32_t>((std::exchange(cell.size, 0) + width - 1) / width, 1);
  }
  if (blocks_.size() < block_count) {
    // Unused lanes keep this, or a former line. Zeros would match every flat.
    Block filler;
    for (std::size_t k = 0; k < 10 * width; ++k) {
      filler.pairs[k / (2 * width)][k % (2 * width)] =
          static_cast<std::int16_t>(k * k * 7919 % 14'000 + 1);
    }
    blocks_.resize(block_count, filler);
    positions_.resize(block_count * width);
  }
  for (std::size_t i = 0; i < positions.size(); ++i) {
    Cell& cell = cells_[cells[i]];
    const std::size_t place = cell.first_block * width + cell.size++;
    positions_[place] = positions[i];
    for (std::size_t k = 0; k < 5; ++k) {
      std::copy_n(&lines.rows[positions[i]][2 * k], 2,
                  &blocks_[place / width].pairs[k][2 * (place % width)]);
    }
  }
}

std::uint64_t LineTable::match(std::span<const ResidueRow> rows, const std::uint16_t* cells,
                               const Visitor& visit) const {
  return HWY_DYNAMIC_DISPATCH(match_rows)(*this, rows, cells, visit);
}

}  // namespace partition
}  // namespace exact4::detail
#endif
