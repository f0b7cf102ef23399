// Sorting a cluster, and finding windows in it. Highway includes this once for each instruction
// set.
#if defined(EXACT4_WINDOWS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACT4_WINDOWS_INL
#undef EXACT4_WINDOWS_INL
#else
#define EXACT4_WINDOWS_INL
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <numeric>

#include <exact4/kernel/detail/interrupt_access.hpp>
#include <exact4/kernel/detail/placements.hpp>
#include <exact4/predicates/detail/lane_bits-inl.hpp>
#include <exact4/structures/detail/partition/columns/column_search.hpp>

HWY_BEFORE_NAMESPACE();
namespace exact4::detail::HWY_NAMESPACE {

using partition::Column;
using partition::ColumnEnd;
using partition::FloatPoint;
using partition::GraphPlane;
using partition::height_error;
using partition::SlopeCluster;
using partition::SortedCluster;

inline constexpr std::size_t most_lanes = 16;
using Tag = hn::CappedTag<float, most_lanes>;
using Floats = hn::Vec<Tag>;

// A hyperplane outside a window must be further than height_error from the end, and on the side
// that the window claims. Beside those 96 units and the 36 of evaluating, a key is off by 27 and an
// end's by 40. The slack and the cluster's box add 42, and the window's stretch 100. That is 341.
inline constexpr float window_padding = 512 * 0x1p-24F;

/// A greater key never gets a lesser bucket.
HWY_INLINE void write_buckets(const SortedCluster& sorted, Floats keys, std::int32_t* buckets) {
  const Tag d;
  const hn::RebindToSigned<Tag> integers;
  const Floats place =
      hn::Mul(hn::Sub(keys, hn::Set(d, sorted.least_key)), hn::Set(d, sorted.buckets_per_key));
  const Floats within = hn::Min(hn::Max(place, hn::Zero(d)), hn::Set(d, sorted.last_bucket));
  hn::StoreU(hn::ConvertTo(integers, within), integers, buckets);
}

/// Every height comes from here, so a hyperplane and a point always give the same one.
HWY_INLINE Floats heights_over(const float* row, std::size_t stride, const FloatPoint& point) {
  const Tag d;
  Floats sum = hn::Sub(hn::LoadU(d, row + 3 * stride), hn::Set(d, point[3]));
  sum = hn::MulAdd(hn::LoadU(d, row), hn::Set(d, point[0]), sum);
  sum = hn::MulAdd(hn::LoadU(d, row + stride), hn::Set(d, point[1]), sum);
  return hn::MulAdd(hn::LoadU(d, row + 2 * stride), hn::Set(d, point[2]), sum);
}

class ClusterSorter {
 public:
  void sort(std::span<const GraphPlane> planes, const std::array<float, 3>& middle,
            SortedCluster& sorted) {
    InterruptAccess::poll();
    const std::size_t size = planes.size();
    count_placements(size);
    keys_.resize(size + most_lanes);
    std::ranges::transform(planes, keys_.begin(), [middle](const GraphPlane& plane) {
      return plane[0] * middle[0] + plane[1] * middle[1] + plane[2] * middle[2] + plane[3];
    });
    fit_buckets(size, sorted);
    buckets_.resize(size + most_lanes);
    for (std::size_t i = 0; i < size; i += hn::Lanes(Tag()))
      write_buckets(sorted, hn::LoadU(Tag(), &keys_[i]), &buckets_[i]);
    for (std::size_t i = 0; i < size; ++i) ++sorted.starts[buckets_[i] + 2];
    std::partial_sum(sorted.starts.begin(), sorted.starts.end(), sorted.starts.begin());
    sorted.order.resize(size + most_lanes);
    ranked_.resize(size + 2 * most_lanes);
    for (std::uint32_t i = 0; i < size; ++i) {
      const std::uint32_t rank = sorted.starts[buckets_[i] + 1]++;
      sorted.order[rank] = i;
      ranked_[rank] = planes[i];
    }
    // A window is read in whole vectors, so hyperplanes far above everything follow.
    std::fill(ranked_.begin() + size, ranked_.end(), GraphPlane{0, 0, 0, 0x1p20F});
    const std::size_t stride = sorted.stride =
        (size + 2 * most_lanes - 1) / most_lanes * most_lanes;
    if (sorted.rows.bytes() < 4 * stride * sizeof(float)) sorted.rows = AlignedFloats(4 * stride);
    float* const rows = sorted.rows.data();
    for (std::size_t i = 0; i < stride; i += hn::Lanes(Tag())) {
      Floats a, b, c, d;  // NOLINT(readability-isolate-declaration)
      hn::LoadInterleaved4(Tag(), ranked_[i].data(), a, b, c, d);
      hn::StoreU(a, Tag(), rows + i);
      hn::StoreU(b, Tag(), rows + stride + i);
      hn::StoreU(c, Tag(), rows + 2 * stride + i);
      hn::StoreU(d, Tag(), rows + 3 * stride + i);
    }
  }

 private:
  /// Keys beyond those of a sample share the outer buckets, which is right too.
  void fit_buckets(std::size_t size, SortedCluster& sorted) const {
    float least = keys_[0];
    float greatest = least;
    for (std::size_t i = 0; i < size; i += size / 64 + 1) {
      least = std::min(least, keys_[i]);
      greatest = std::max(greatest, keys_[i]);
    }
    const std::size_t bucket_count = std::min<std::size_t>(size / 2 + 1, 1 << 22);
    const float margin = (greatest - least) / 8 + window_padding;
    sorted.last_bucket = static_cast<float>(bucket_count - 1);
    sorted.least_key = least - margin;
    sorted.buckets_per_key = sorted.last_bucket / (greatest + margin - sorted.least_key);
    sorted.starts.assign(bucket_count + 2, 0);
  }

  std::vector<float> keys_;
  std::vector<std::int32_t> buckets_;
  std::vector<GraphPlane> ranked_;
};

/// The ends of a column, a row for each of their numbers.
class EndRows {
 public:
  explicit EndRows(const Column& column)
      : stride_(column.ends.size() + most_lanes), rows_(9 * stride_) {
    for (std::size_t j = 0; j < column.ends.size(); ++j) {
      const ColumnEnd& end = column.ends[j];
      for (std::size_t k = 0; k < 4; ++k) {
        rows_[k * stride_ + j] = end.own[k] - (k < 3 ? column.middle[k] : 0);
        rows_[(4 + k) * stride_ + j] = end.other[k] - end.own[k];
      }
      rows_[8 * stride_ + j] = end.is_last ? -1 : 1;
    }
  }

  /// Writes the buckets of the windows for counting, from end j on, and -1 for a lower end or else
  /// 1. Returns the *level* ends: lower ones, whose pieces may cross some hyperplanes downward.
  HWY_INLINE std::uint64_t windows_for_count(std::size_t j, const SlopeCluster& cluster,
                                             const SortedCluster& sorted, std::int32_t* lows,
                                             std::int32_t* highs, std::int32_t* signs) const {
    const Tag d;
    const hn::RebindToSigned<Tag> integers;
    Floats key, slack, rise, sway;  // NOLINT(readability-isolate-declaration)
    place(j, cluster, key, slack, rise, sway);
    // The rises at a piece's two ends are exact opposites, so just one of them is the lower.
    const auto is_lower =
        hn::Gt(hn::IfThenElse(hn::Eq(rise, hn::Zero(d)), row(8, j), rise), hn::Zero(d));
    const Floats stretch = hn::Sub(sway, rise);
    const auto is_level = hn::And(is_lower, hn::Gt(stretch, hn::Zero(d)));
    write_buckets(sorted, hn::Sub(hn::Sub(key, slack), hn::IfThenElseZero(is_level, stretch)),
                  lows);
    write_buckets(sorted, hn::Add(key, slack), highs);
    hn::StoreU(hn::IfThenElse(hn::RebindMask(integers, is_lower), hn::Set(integers, -1),
                              hn::Set(integers, 1)),
               integers, signs);
    return lane_bits(d, is_level);
  }

  /// The same for windows that hold all that the pieces touch. Of those hyperplanes, none is
  /// further above or below the end than its reach.
  HWY_INLINE void windows_for_crossings(std::size_t j, const SlopeCluster& cluster,
                                        const SortedCluster& sorted, std::int32_t* lows,
                                        std::int32_t* highs, float* reaches) const {
    const Tag d;
    Floats key, slack, rise, sway;  // NOLINT(readability-isolate-declaration)
    place(j, cluster, key, slack, rise, sway);
    const Floats down = hn::Max(hn::Sub(sway, rise), hn::Zero(d));
    const Floats up = hn::Max(hn::Add(sway, rise), hn::Zero(d));
    write_buckets(sorted, hn::Sub(hn::Sub(key, slack), down), lows);
    write_buckets(sorted, hn::Add(hn::Add(key, slack), up), highs);
    hn::StoreU(hn::Max(down, up), d, reaches);
  }

 private:
  HWY_INLINE Floats row(std::size_t k, std::size_t j) const {
    return hn::LoadU(Tag(), &rows_[k * stride_ + j]);
  }

  /// Over a cluster's hyperplane, an end is at key +- slack, and its step is rise +- sway.
  HWY_INLINE void place(std::size_t j, const SlopeCluster& cluster, Floats& key, Floats& slack,
                        Floats& rise, Floats& sway) const {
    const Tag d;
    key = row(3, j);
    rise = row(7, j);
    slack = sway = hn::Set(d, window_padding);
    for (std::size_t k = 0; k < 3; ++k) {
      const Floats offset = row(k, j);
      const Floats step = row(4 + k, j);
      key = hn::NegMulAdd(hn::Set(d, cluster.slope[k]), offset, key);
      rise = hn::NegMulAdd(hn::Set(d, cluster.slope[k]), step, rise);
      slack = hn::MulAdd(hn::Set(d, cluster.spread[k]), hn::Abs(offset), slack);
      sway = hn::MulAdd(hn::Set(d, cluster.spread[k]), hn::Abs(step), sway);
    }
  }

  std::size_t stride_;
  // Its offset from the middle, its step to the other end, and 1 if it is the first.
  std::vector<float> rows_;
};

}  // namespace exact4::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
