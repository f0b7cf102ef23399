#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact4/structures/detail/partition/columns/column_search.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include <algorithm>
#include <bit>
#include <numeric>

#include <exact4/kernel/detail/interrupt_access.hpp>
#include <exact4/kernel/detail/placements.hpp>
#include <exact4/predicates/detail/lane_bits-inl.hpp>
#include <exact4/structures/detail/partition/columns/column_search.hpp>

HWY_BEFORE_NAMESPACE();
namespace exact4::detail::HWY_NAMESPACE {
namespace {

using partition::Column;
using partition::ColumnEnd;
using partition::GraphPlane;
using partition::SlopeCluster;

constexpr std::size_t most_lanes = 16;
using Tag = hn::CappedTag<float, most_lanes>;
using Floats = hn::Vec<Tag>;

// Bounds the error of a hyperplane's height over an end, in units of 2^-24. Its stored coefficients
// are off by 8 at any point of the cell, which dividing by at least 0.2 makes 40. Rounding the
// quotients adds 8, and rounding the end 4. No partial sum exceeds 9, so evaluating adds 36.
constexpr float height_error = 96 * 0x1p-24F;

// A hyperplane outside a window must be further than that from the end, and on the side that the
// window claims. Beside those 96 units and the 36 of evaluating, a key is off by 27 and an end's
// by
// 40. The slack and the cluster's box add 42, and the window's stretch downward 100. That is 341.
constexpr float window_padding = 512 * 0x1p-24F;

/// One cluster's hyperplanes in the order of their keys, up to a bucket.
class SortedCluster {
 public:
  void sort(std::span<const GraphPlane> planes, const std::array<float, 3>& middle) {
    const std::size_t size = planes.size();
    keys_.resize(size);
    std::ranges::transform(planes, keys_.begin(), [middle](const GraphPlane& plane) {
      return plane[0] * middle[0] + plane[1] * middle[1] + plane[2] * middle[2] + plane[3];
    });
    // Keys beyond those of a sample share the outer buckets, which is right too.
    least_key_ = keys_[0];
    float greatest_key = least_key_;
    for (std::size_t i = 0; i < size; i += size / 64 + 1) {
      least_key_ = std::min(least_key_, keys_[i]);
      greatest_key = std::max(greatest_key, keys_[i]);
    }
    const std::size_t bucket_count = std::min<std::size_t>(size / 2 + 1, 1 << 22);
    last_bucket_ = static_cast<float>(bucket_count - 1);
    const float margin = (greatest_key - least_key_) / 8 + window_padding;
    least_key_ -= margin;
    scale_ = last_bucket_ / (greatest_key + margin - least_key_);

    keys_.resize(size + most_lanes);
    buckets_.resize(size + most_lanes);
    for (std::size_t i = 0; i < size; i += hn::Lanes(Tag()))
      write_buckets(hn::LoadU(Tag(), &keys_[i]), &buckets_[i]);
    starts_.assign(bucket_count + 2, 0);
    for (std::size_t i = 0; i < size; ++i) ++starts_[buckets_[i] + 2];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    order_.resize(size);
    sorted_.resize(size + 2 * most_lanes);
    for (std::uint32_t i = 0; i < size; ++i) {
      const std::uint32_t rank = starts_[buckets_[i] + 1]++;
      order_[rank] = i;
      sorted_[rank] = planes[i];
    }
    // A window is read in whole vectors, so hyperplanes far above everything follow.
    std::fill(sorted_.begin() + size, sorted_.end(), GraphPlane{0, 0, 0, 0x1p20F});
    stride_ = size + 2 * most_lanes;
    rows_.resize(4 * stride_);
    for (std::size_t i = 0; i < size + most_lanes; i += hn::Lanes(Tag())) {
      Floats a, b, c, d;  // NOLINT(readability-isolate-declaration)
      hn::LoadInterleaved4(Tag(), sorted_[i].data(), a, b, c, d);
      hn::StoreU(a, Tag(), &rows_[i]);
      hn::StoreU(b, Tag(), &rows_[stride_ + i]);
      hn::StoreU(c, Tag(), &rows_[2 * stride_ + i]);
      hn::StoreU(d, Tag(), &rows_[3 * stride_ + i]);
    }
  }

  /// A greater key never gets a lesser bucket.
  HWY_INLINE void write_buckets(Floats keys, std::int32_t* buckets) const {
    const Tag d;
    const hn::RebindToSigned<Tag> integers;
    const Floats place = hn::Mul(hn::Sub(keys, hn::Set(d, least_key_)), hn::Set(d, scale_));
    const Floats within = hn::Min(hn::Max(place, hn::Zero(d)), hn::Set(d, last_bucket_));
    hn::StoreU(hn::ConvertTo(integers, within), integers, buckets);
  }

  /// The rank at which each bucket begins.
  const std::uint32_t* starts() const { return starts_.data(); }
  std::size_t position_at(std::size_t rank) const { return order_[rank]; }

  /// Every height comes from here, so a hyperplane and a point always give the same one.
  HWY_INLINE Floats heights_over(std::size_t rank, const std::array<float, 4>& point) const {
    const Tag d;
    const float* const row = rows_.data() + rank;
    Floats sum = hn::Sub(hn::LoadU(d, row + 3 * stride_), hn::Set(d, point[3]));
    sum = hn::MulAdd(hn::LoadU(d, row), hn::Set(d, point[0]), sum);
    sum = hn::MulAdd(hn::LoadU(d, row + stride_), hn::Set(d, point[1]), sum);
    return hn::MulAdd(hn::LoadU(d, row + 2 * stride_), hn::Set(d, point[2]), sum);
  }

 private:
  std::vector<float> keys_;
  std::vector<std::int32_t> buckets_;
  std::vector<std::uint32_t> starts_;
  std::vector<std::uint32_t> order_;
  std::vector<GraphPlane> sorted_;
  std::vector<float> rows_;  // Each coefficient of all.
  std::size_t stride_ = 0;
  float least_key_ = 0;
  float scale_ = 0;
  float last_bucket_ = 0;
};

class ColumnSearch {
 public:
  explicit ColumnSearch(const Column& column)
      : column_(column), count_(column.ends.size()), terms_(count_) {
    for (auto* list : {&low_buckets_, &high_buckets_, &signs_}) list->resize(count_ + most_lanes);
    for (auto* list : {&plain_, &level_}) list->resize(count_ + most_lanes);
    for (std::vector<float>& row : rows_) row.resize(count_ + most_lanes);
    for (std::size_t j = 0; j < count_; ++j) {
      const ColumnEnd& end = column.ends[j];
      for (std::size_t k = 0; k < 4; ++k) {
        rows_[k][j] = end.own[k] - (k < 3 ? column.middle[k] : 0);
        rows_[4 + k][j] = end.other[k] - end.own[k];
      }
      rows_[8][j] = end.is_last ? -1 : 1;
    }
  }

  std::vector<std::int64_t> run(Work& work) {
    for (const SlopeCluster& cluster : column_.clusters) {
      InterruptAccess::poll();
      sorted_.sort(column_.planes.subspan(cluster.first, cluster.count), column_.middle);
      const auto [plain_count, level_count] = find_windows(cluster);
      work.filtered_pairs += count_windows<false>(cluster, std::span(plain_).first(plain_count));
      work.filtered_pairs += count_windows<true>(cluster, std::span(level_).first(level_count));
      work.nodes_visited += count_;
      count_placements(cluster.count);
    }
    return std::move(terms_);
  }

 private:
  /// Also lists the ends. A *level* one is the lower end of a piece that may cross some hyperplanes
  /// downward; the others are plain. Returns how many there are of each.
  std::array<std::size_t, 2> find_windows(const SlopeCluster& cluster) {
    const Tag d;
    const hn::RebindToSigned<Tag> integers;
    std::array<std::size_t, 2> counts{};
    for (std::size_t j = 0; j < count_; j += hn::Lanes(d)) {
      Floats key = hn::LoadU(d, &rows_[3][j]);
      Floats rise = hn::LoadU(d, &rows_[7][j]);
      Floats slack = hn::Set(d, window_padding);
      Floats sway = hn::Zero(d);
      for (std::size_t k = 0; k < 3; ++k) {
        const Floats offset = hn::LoadU(d, &rows_[k][j]);
        const Floats step = hn::LoadU(d, &rows_[4 + k][j]);
        key = hn::NegMulAdd(hn::Set(d, cluster.slope[k]), offset, key);
        rise = hn::NegMulAdd(hn::Set(d, cluster.slope[k]), step, rise);
        slack = hn::MulAdd(hn::Set(d, cluster.spread[k]), hn::Abs(offset), slack);
        sway = hn::MulAdd(hn::Set(d, cluster.spread[k]), hn::Abs(step), sway);
      }
      // The rises at a piece's two ends are exact opposites, so just one of them is the lower.
      const auto is_lower = hn::Gt(
          hn::IfThenElse(hn::Eq(rise, hn::Zero(d)), hn::LoadU(d, &rows_[8][j]), rise), hn::Zero(d));
      const Floats stretch = hn::Add(hn::Sub(sway, rise), hn::Set(d, window_padding));
      const auto is_level = hn::And(is_lower, hn::Gt(stretch, hn::Zero(d)));
      sorted_.write_buckets(hn::Sub(hn::Sub(key, slack), hn::IfThenElseZero(is_level, stretch)),
                            &low_buckets_[j]);
      sorted_.write_buckets(hn::Add(key, slack), &high_buckets_[j]);
      hn::StoreU(hn::ConvertTo(integers, hn::IfThenElse(is_lower, hn::Set(d, -1), hn::Set(d, 1))),
                 integers, &signs_[j]);

      const std::uint64_t level_bits = lane_bits(d, is_level);
      for (std::size_t lane = 0; lane < std::min(hn::Lanes(d), count_ - j); ++lane) {
        plain_[counts[0]] = level_[counts[1]] = static_cast<std::uint32_t>(j + lane);
        counts[0] += ~level_bits >> lane & 1;
        counts[1] += level_bits >> lane & 1;
      }
    }
    return counts;
  }

  /// Returns the number of tests.
  template <bool AreLevel>
  std::uint64_t count_windows(const SlopeCluster& cluster, std::span<const std::uint32_t> ends) {
    const Tag d;
    const std::uint32_t* const starts = sorted_.starts();
    std::uint64_t tests = 0;
    for (const std::uint32_t j : ends) {
      const ColumnEnd end = column_.ends[j];
      const std::size_t first = starts[low_buckets_[j]];
      const std::size_t last = starts[high_buckets_[j] + 1];
      auto below = static_cast<std::int64_t>(first);
      Floats nearest = hn::Set(d, 1);
      std::size_t rank = first;
      do {
        const Floats heights = sorted_.heights_over(rank, end.own);
        const auto is_below = hn::Lt(heights, hn::Zero(d));
        below += hn::CountTrue(d, is_below);
        if constexpr (AreLevel) {
          const auto ends_below = hn::Lt(sorted_.heights_over(rank, end.other), hn::Zero(d));
          below -= 2 * hn::CountTrue(d, hn::AndNot(ends_below, is_below));
        }
        nearest = hn::Min(nearest, hn::Abs(heights));
        rank += hn::Lanes(d);
      } while (rank < last);
      terms_[j] += signs_[j] * below;
      tests += std::min(rank, cluster.count) - first;
      if (HWY_UNLIKELY(!hn::AllFalse(d, is_in_doubt(nearest))))
        settle_doubts(cluster, j, first, last);
    }
    return tests;
  }

  static HWY_INLINE hn::Mask<Tag> is_in_doubt(Floats heights) {
    return hn::Le(hn::Abs(heights), hn::Set(Tag(), height_error));
  }

  /// Takes back what the signs have counted for the hyperplanes near an end, and asks instead.
  HWY_NOINLINE void settle_doubts(const SlopeCluster& cluster, std::size_t j, std::size_t first,
                                  std::size_t last) {
    const Tag d;
    const ColumnEnd& end = column_.ends[j];
    for (std::size_t rank = first; rank < last; rank += hn::Lanes(d)) {
      const Floats own = sorted_.heights_over(rank, end.own);
      const Floats other = sorted_.heights_over(rank, end.other);
      const std::uint64_t counted =
          lane_bits(d, hn::Xor(hn::Lt(own, hn::Zero(d)), hn::Lt(other, hn::Zero(d))));
      std::uint64_t doubts = lane_bits(d, is_in_doubt(own));
      if (end.is_last) doubts &= ~lane_bits(d, is_in_doubt(other));
      for (; doubts != 0; doubts &= doubts - 1) {
        const int lane = std::countr_zero(doubts);
        terms_[j] +=
            column_.decide(end.piece, cluster.first + sorted_.position_at(rank + lane)) ? 1 : 0;
        terms_[j] -= static_cast<std::int64_t>(counted >> lane & 1);
      }
    }
  }

  const Column& column_;
  std::size_t count_;
  std::vector<std::int64_t> terms_;
  // For each end: its offset from the middle, its step to the other end, and 1 if it is the first.
  std::array<std::vector<float>, 9> rows_;
  std::vector<std::int32_t> low_buckets_;
  std::vector<std::int32_t> high_buckets_;
  std::vector<std::int32_t> signs_;
  std::vector<std::uint32_t> plain_;
  std::vector<std::uint32_t> level_;
  SortedCluster sorted_;
};

}  // namespace

std::vector<std::int64_t> search_column(const Column& column, Work& work) {
  return ColumnSearch(column).run(work);
}

}  // namespace exact4::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace exact4::detail {

HWY_EXPORT(search_column);

std::vector<std::int64_t> partition::count_in_column(const Column& column, Work& work) {
  return HWY_DYNAMIC_DISPATCH(search_column)(column, work);
}

}  // namespace exact4::detail
#endif
