// The vector code that takes pieces of queries through a cell's lists. The pieces take turns on
// each block, so that it is fetched once for all of them.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact4/structures/detail/partition/packed_lists_search.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include <exact4/predicates/detail/pair_filter-inl.hpp>
#include <exact4/structures/detail/object_blocks.hpp>
#include <exact4/structures/detail/partition/packed_lists.hpp>

HWY_BEFORE_NAMESPACE();
namespace exact4::detail::HWY_NAMESPACE {
namespace {

using partition::lanes;
using partition::List;
using partition::PackedLists;
using partition::QueryPiece;
using partition::QueryState;
using partition::TreeLevels;

using Tag = hn::CappedTag<float, lanes>;
using Floats = hn::Vec<Tag>;
using Point = std::array<float, 4>;

template <class Visit>
HWY_INLINE void for_each_bit(std::uint64_t bits, const Visit& visit) {
  for (; bits != 0; bits &= bits - 1) visit(static_cast<std::size_t>(std::countr_zero(bits)));
}

HWY_INLINE Floats add_products(Floats sum, const float* rows, const Point& point) {
  const Tag d;
  for (std::size_t axis = 0; axis < 4; ++axis) {
    sum = hn::MulAdd(hn::Load(d, rows + axis * lanes), hn::Set(d, point[axis]), sum);
  }
  return sum;
}

HWY_INLINE Floats evaluate(const float* rows, const Point& point) {
  return add_products(hn::Load(Tag(), rows + 4 * lanes), rows, point);
}

/// Of a block's entries: those that a piece certainly crosses, and those that it may.
struct CrossedLanes {
  std::uint64_t certain = 0;
  std::uint64_t doubtful = 0;
};

/// Takes pieces through one dual tree. A piece crosses a hyperplane if that has opposite signs at
/// its ends, and all hyperplanes in a box if their values at each end have one sign, and these
/// differ.
class TreeWalk {
 public:
  TreeWalk(const PackedLists& packed, const List& list, const Point& centre, bool is_wide,
           std::span<const QueryPiece> pieces, std::span<QueryState> states)
      : levels_(list.count),
        tree_(packed.floats(list)),
        ids_(packed.ids(list)),
        centre_(centre),
        is_wide_(is_wide),
        pieces_(pieces),
        states_(states),
        can_stop_early_(states[pieces[0].query].search().can_stop_early()),
        active_(first_lanes(pieces.size())) {
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      place(ends_[i][0], i, pieces[i].from);
      shorten(i);
    }
  }

  void run() { visit(levels_.top, 0, active_); }

 private:
  // Bounds on the error of a hyperplane's value at the end of a piece, in units of 2^-24. The
  // rounded coefficients are off by 5 at any point of [-1, 1]^4; moving the origin to the cell's
  // centre adds 3, and rounding the point 2. The point is within 2 of that centre, so no partial
  // sum exceeds 4.5, and the 8 roundings of the sum add 26. That is 36 in all. For a box of
  // hyperplanes, the sum over its radii, which total under 2, adds as many again.
  static constexpr float plane_error = 40 * 0x1p-24F;
  static constexpr float box_error = 128 * 0x1p-24F;

  /// An end of a piece, relative to the cell's centre, and the magnitudes of its coordinates.
  struct End {
    Point point;
    Point size;
  };

  QueryState& state(std::size_t piece) const { return states_[pieces_[piece].query]; }

  void place(End& end, std::size_t piece, double t) const {
    const Vector4 point = state(piece).path().at(t);
    for (int axis = 0; axis < 4; ++axis) {
      end.point[axis] = static_cast<float>(point[axis] - centre_[axis]);
      end.size[axis] = std::abs(end.point[axis]);
    }
  }

  /// Sets the piece's far end to the last point that still matters.
  void shorten(std::size_t piece) {
    const Search& search = state(piece).search();
    if (!state(piece).needs(pieces_[piece])) active_ &= ~(std::uint64_t{1} << piece);
    const double to = pieces_[piece].to;
    place(ends_[piece][1], piece, search.wants_order() ? std::min(to, search.horizon()) : to);
  }

  template <bool OfBoxes>
  HWY_INLINE CrossedLanes cross(const float* block, std::size_t piece) const {
    const Tag d;
    const auto& [near, far] = ends_[piece];
    CrossedLanes all;
    for (std::size_t lane = 0; lane < lanes; lane += hn::Lanes(d)) {
      const Floats first = evaluate(block + lane, near.point);
      const Floats last = evaluate(block + lane, far.point);
      Floats first_size = hn::Abs(first);
      Floats last_size = hn::Abs(last);
      if constexpr (OfBoxes) {
        first_size = hn::Sub(first_size, evaluate(block + 5 * lanes + lane, near.size));
        last_size = hn::Sub(last_size, evaluate(block + 5 * lanes + lane, far.size));
      }
      const auto doubtful =
          hn::Le(hn::Min(first_size, last_size), hn::Set(d, OfBoxes ? box_error : plane_error));
      const auto opposite = hn::Lt(hn::Mul(first, last), hn::Zero(d));
      all.certain |= lane_bits(d, hn::AndNot(doubtful, opposite)) << lane;
      all.doubtful |= lane_bits(d, doubtful) << lane;
    }
    return all;
  }

  /// Accepts the hyperplanes under these entries of a block, each of which has up to `size`.
  void accept_subtrees(Search& search, std::uint64_t entries, std::size_t first,
                       std::size_t size) const {
    if (entries == 0) return;
    const std::size_t count = levels_.entries[0];
    if (search.takes_numbers()) {
      const std::size_t end = first + std::bit_width(entries) * size;
      return search.accept_number(std::popcount(entries) * size - (end - std::min(end, count)));
    }
    for_each_bit(entries, [&](std::size_t entry) {
      const std::size_t end = std::min(first + (entry + 1) * size, count);
      for (std::size_t i = first + entry * size; i < end; ++i) search.accept(ids_[i]);
    });
  }

  void visit(std::size_t level, std::size_t block, std::uint64_t pieces) {
    if (level == 0)
      return is_wide_ ? visit_leaf<true>(block, pieces) : visit_leaf<false>(block, pieces);
    const float* boxes = tree_ + levels_.start[level] + block * TreeLevels::box_floats;
    const std::uint64_t used = first_lanes(levels_.entries[level] - block * lanes);
    const std::size_t subtree = std::size_t{1} << (std::countr_zero(lanes) * level);
    std::array<std::uint64_t, lanes> visitors{};
    std::uint64_t visited = 0;
    std::uint64_t leading = 0;
    for_each_bit(pieces, [&](std::size_t piece) {
      Search& search = state(piece).search();
      ++search.work.nodes_visited;
      auto [certain, open] = cross<true>(boxes, piece);
      if (is_wide_ && !search.wants_order()) {
        accept_subtrees(search, certain & used, block * lanes * subtree, subtree);
        if (search.done()) active_ &= ~(std::uint64_t{1} << piece);
      } else {
        open |= certain;
        if (search.wants_order() && (certain & used) != 0)
          leading = std::uint64_t{1} << nearest_crossed(boxes, certain & used, piece);
      }
      visited |= open & used;
      for (std::size_t entry = 0; entry < lanes; ++entry)
        visitors[entry] |= (open >> entry & 1) << piece;
    });
    for (const std::uint64_t entries : {leading, visited & ~leading}) {
      for_each_bit(entries, [&](std::size_t entry) {
        if (const std::uint64_t left = visitors[entry] & active_; left != 0)
          visit(level - 1, block * lanes + entry, left);
      });
    }
  }

  /// Of these boxes, which a piece crosses, the one whose centre it crosses first. A hit there cuts
  /// off the others, where parallel hyperplanes in their own order might each be a new first hit.
  std::size_t nearest_crossed(const float* boxes, std::uint64_t entries, std::size_t piece) const {
    std::pair<float, std::size_t> nearest{HUGE_VALF, std::countr_zero(entries)};
    for_each_bit(entries, [&](std::size_t entry) {
      std::array<float, 2> heights{boxes[4 * lanes + entry], boxes[4 * lanes + entry]};
      for (std::size_t k = 0; k < 8; ++k)
        heights[k / 4] += boxes[k % 4 * lanes + entry] * ends_[piece][k / 4].point[k % 4];
      nearest = std::min(nearest, {heights[0] / (heights[0] - heights[1]), entry});
    });
    return nearest.second;
  }

  template <bool IsWide>
  void visit_leaf(std::size_t block, std::uint64_t pieces) {
    const float* planes = tree_ + block * TreeLevels::plane_floats;
    const float* features =
        tree_ + levels_.floats +
        (IsWide ? 0 : block * lanes * partition::PreparedObjects::feature_floats);
    const Id* ids = ids_ + block * lanes;
    const std::size_t count = std::min(lanes, levels_.entries[0] - block * lanes);
    const std::uint64_t used = first_lanes(count);
    for (; pieces != 0; pieces &= pieces - 1) {
      const std::size_t piece = std::countr_zero(pieces);
      QueryState& owner = state(piece);
      Search& search = owner.search();
      search.work.filtered_pairs += count;
      auto [proved, possible] = cross<false>(planes, piece);
      possible &= used;  // Unused lanes hold zeros, so they are never certain.
      if constexpr (!IsWide) {
        if ((proved | possible) == 0) continue;
        // A narrow object is a proved hit of this piece only if the piece crosses its hyperplane
        // and the whole query meets it.
        const Verdicts verdicts = classify<lanes>(owner.filter(), features, 1);
        possible = (possible | (proved & ~verdicts.hits)) & ~verdicts.misses;
        proved &= verdicts.hits;
      }
      // Each hit that might be the first is placed along the path, which costs like a test.
      if (search.wants_order()) search.work.single_pairs += std::popcount(proved);
      search.take(proved, 0, [ids](int lane) { return ids[lane]; });
      for_each_bit(possible,
                   [&](std::size_t lane) { owner.offer_in_piece(ids[lane], pieces_[piece]); });
      if (can_stop_early_ && (proved | possible) != 0) shorten(piece);
    }
  }

  TreeLevels levels_;
  const float* tree_;
  const Id* ids_;
  Point centre_;
  bool is_wide_;
  std::span<const QueryPiece> pieces_;
  std::span<QueryState> states_;
  bool can_stop_early_;
  std::uint64_t active_;
  std::array<std::array<End, 2>, PackedLists::max_pieces> ends_;
};

// The two slab functions map a thin object into the square [-1, 1]^2, and the piece to the segment
// (x, y) +- (dx, dy). The object passes unless an axis or the segment's normal separates the two.
struct SlabTest {
  SlabTest(QueryState& state, const QueryPiece& piece) {
    const Vector4 from = state.path().at(piece.from);
    const Vector4 to = state.path().at(piece.to);
    for (int axis = 0; axis < 4; ++axis) {
      middle[axis] = static_cast<float>((to[axis] + from[axis]) / 2);
      half[axis] = static_cast<float>((to[axis] - from[axis]) / 2);
    }
  }

  HWY_INLINE hn::Mask<Tag> passes(const float* rows) const {
    const Tag d;
    const Floats x = evaluate(rows, middle);
    const Floats y = evaluate(rows + 5 * lanes, middle);
    const Floats dx = add_products(hn::Zero(d), rows, half);
    const Floats dy = add_products(hn::Zero(d), rows + 5 * lanes, half);
    // At a hit, |x| and |y| are under 2^19, so the two products in `aside` are off by less than
    // |dy| / 8 and |dx| / 8. The factor 1.125 allows for that.
    const Floats reach = hn::Mul(hn::Add(hn::Abs(dx), hn::Abs(dy)), hn::Set(d, 1.125F));
    const Floats aside = hn::Abs(hn::MulSub(x, dy, hn::Mul(y, dx)));
    const Floats beyond =
        hn::Max(hn::Sub(hn::Abs(x), hn::Abs(dx)), hn::Sub(hn::Abs(y), hn::Abs(dy)));
    return hn::And(hn::Le(aside, reach), hn::Le(beyond, hn::Set(d, 1)));
  }

  Point middle;
  Point half;
};

// The determinant of a line and a 2-flat is zero if they meet, but also if they are parallel. The
// exact test tells the two apart.
struct FlatTest {
  FlatTest(QueryState& state, const QueryPiece& /*piece*/)
      : line(state.filter().against_whole[0]) {}

  HWY_INLINE hn::Mask<Tag> passes(const float* rows) const {
    return hn::Le(hn::Abs(FeatureBlock<lanes, 3>{rows}.whole(line)),
                  hn::Set(Tag(), unit_product_error));
  }

  std::array<float, 10> line;
};

template <class Test>
void scan_rows(const PackedLists& packed, const List& list, std::span<const QueryPiece> pieces,
               std::span<QueryState> states) {
  constexpr std::size_t tile = 32 * lanes;  // Fills half of the first-level cache.
  constexpr std::size_t row_floats = partition::PreparedObjects::row_floats;
  const Tag d;
  const float* rows = packed.floats(list);
  const Id* ids = packed.ids(list);
  for (std::size_t first = 0; first < list.count; first += tile) {
    const std::size_t last = std::min(first + tile, list.count);
    for (const QueryPiece& piece : pieces) {
      QueryState& state = states[piece.query];
      if (!state.needs(piece)) continue;
      state.search().work.filtered_pairs += last - first;
      const Test test(state, piece);
      // Noted first and offered afterwards, so that the test stays in registers.
      std::array<std::array<std::size_t, 2>, tile> passed;
      std::size_t passed_count = 0;
      for (std::size_t at = first; at < last; at += hn::Lanes(d)) {
        const auto mask = test.passes(rows + at / lanes * lanes * row_floats + at % lanes);
        if (HWY_LIKELY(hn::AllFalse(d, mask))) continue;
        passed[passed_count++] = {at, lane_bits(d, mask) & first_lanes(last - at)};
      }
      for (const auto& [at, bits] : std::span(passed).first(passed_count)) {
        for_each_bit(bits,
                     [&, start = at](std::size_t lane) { state.offer_once(ids[start + lane]); });
      }
    }
  }
}

}  // namespace

void search_cell(const PackedLists& packed, const partition::CellLists& cell,
                 std::span<const QueryPiece> pieces, std::span<QueryState> states) {
  if (cell.wide.count > 0) TreeWalk(packed, cell.wide, cell.centre, true, pieces, states).run();
  if (cell.thick.count > 0) TreeWalk(packed, cell.thick, cell.centre, false, pieces, states).run();
  if (packed.holds_flats()) {
    scan_rows<FlatTest>(packed, cell.rows, pieces, states);
  } else {
    scan_rows<SlabTest>(packed, cell.rows, pieces, states);
  }
}

}  // namespace exact4::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace exact4::detail {

HWY_EXPORT(search_cell);

void partition::PackedLists::search(std::size_t cell, std::span<const QueryPiece> pieces,
                                    std::span<QueryState> states) const {
  CellLists lists = cells_[cell];
  if (cell == 0 && !states.empty() && states[0].has_counted_root()) lists.wide = {};
  if (lists.wide.count + lists.thick.count + lists.rows.count == 0) return;
  for (std::size_t first = 0; first < pieces.size(); first += max_pieces) {
    const std::span<const QueryPiece> some =
        pieces.subspan(first, std::min(max_pieces, pieces.size() - first));
    HWY_DYNAMIC_DISPATCH(search_cell)(*this, lists, some, states);
  }
}

}  // namespace exact4::detail
#endif
