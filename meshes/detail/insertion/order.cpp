#include <exact4/meshes/detail/insertion/order.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <numeric>
#include <span>

#include <exact4/kernel/detail/flat_lists.hpp>
#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/random.hpp>
#include <exact4/meshes/detail/insertion/span.hpp>

namespace exact4::detail::insertion {
namespace {

/// Each round has 2^this times as many points as those before it.
constexpr int growth_bits = 3;
constexpr std::size_t points_per_task = 1 << 14;

/// Positions on the Z-curve through the box of some points, in 32 bits.
class ZCurve {
 public:
  ZCurve(const PointSet& points, std::span<const std::uint32_t> ids, Nearness nearness)
      : points_(points), dimension_(points.dimension()), bits_(32 / dimension_) {
    std::array<double, max_dimension> high{};
    low_.fill(largest);
    high.fill(-largest);
    for (const std::uint32_t id : ids) {
      const double* const point = point_at(points, id).nearest;
      for (std::size_t axis = 0; axis < dimension_; ++axis) {
        low_[axis] = std::min(low_[axis], halved(point[axis]));
        high[axis] = std::max(high[axis], halved(point[axis]));
      }
    }
    for (std::size_t axis = 0; axis < dimension_; ++axis) {
      width_[axis] = std::max(high[axis] - low_[axis], std::numeric_limits<double>::denorm_min());
    }
    if (nearness == Nearness::metric) width_.fill(std::ranges::max(width_));
    for (std::uint32_t digits = 1; digits < spread_.size(); ++digits) {
      spread_[digits] = spread_[digits / 2] << dimension_ | digits % 2;
    }
  }

  std::uint64_t position(std::uint32_t id) const {
    const double* const point = point_at(points_, id).nearest;
    const double last = (1U << bits_) - 0.5;
    std::uint64_t sum = 0;
    for (std::size_t axis = 0; axis < dimension_; ++axis) {
      const auto step =
          static_cast<std::uint32_t>((halved(point[axis]) - low_[axis]) / width_[axis] * last);
      for (std::size_t bit = 0; bit < bits_; bit += 4) {
        sum |= spread_[step >> bit & 15] << (bit * dimension_ + axis);
      }
    }
    return sum;
  }

 private:
  static constexpr double largest = std::numeric_limits<double>::max();

  /// No difference of these overflows. A large rational's nearest double is infinite.
  static double halved(double coordinate) { return std::clamp(coordinate, -largest, largest) / 2; }

  const PointSet& points_;
  std::size_t dimension_;
  std::size_t bits_;
  std::array<double, max_dimension> low_{};
  std::array<double, max_dimension> width_{};
  /// Four bits, moved `dimension_` places apart.
  std::array<std::uint64_t, 16> spread_{};
};

/// A radix sort, which is several times as fast on many keys.
void sort_by_upper_half(std::vector<std::uint64_t>& keys) {
  if (keys.size() < 1024) return std::sort(keys.begin(), keys.end());
  std::vector<std::uint64_t> moved(keys.size());
  for (int shift = 32; shift < 64; shift += 11) {
    const auto digit = [&](std::uint64_t key) { return key >> shift & 2047; };
    std::array<std::uint32_t, 2048> places{};
    for (const std::uint64_t key : keys) ++places[digit(key)];
    std::exclusive_scan(places.begin(), places.end(), places.begin(), 0U);
    for (const std::uint64_t key : keys) moved[places[digit(key)]++] = key;
    keys.swap(moved);
  }
}

/// A cluster that falls on one position gets a curve of its own.
void sort_along_curve(const PointSet& points, std::span<std::uint32_t> ids, Nearness nearness) {
  const ZCurve curve(points, ids, nearness);
  std::vector<std::uint64_t> keys(ids.size());
  parallel_for(ids.size(), points_per_task, [&](std::size_t first, std::size_t last) {
    for (std::size_t at = first; at < last; ++at)
      keys[at] = curve.position(ids[at]) << 32 | ids[at];
  });
  sort_by_upper_half(keys);
  std::ranges::transform(keys, ids.begin(),
                         [](std::uint64_t key) { return static_cast<std::uint32_t>(key); });
  for (std::size_t first = 0, last = 0; first < keys.size(); first = last) {
    while (last < keys.size() && keys[last] >> 32 == keys[first] >> 32) ++last;
    if (last - first > 16 && last - first < keys.size()) {
      sort_along_curve(points, ids.subspan(first, last - first), nearness);
    }
  }
}

}  // namespace

Order order_of(const PointSet& points, std::vector<std::uint32_t> ids,
               const std::vector<std::uint32_t>& first_simplex, Nearness nearness) {
  std::erase_if(ids, [&](std::uint32_t id) { return contains(first_simplex, id); });
  sort_along_curve(points, ids, nearness);

  // The first round has a few dozen points.
  const int last_round = static_cast<int>(std::bit_width(ids.size() / 64)) / growth_bits;
  FlatLists rounds;
  rounds.gather(last_round + 1, [&](const auto& add) {
    Random random(1);
    for (const std::uint32_t id : ids) {
      add(std::max(0, last_round - std::countr_zero(random.bits()) / growth_bits), id);
    }
  });
  rounds.values.insert(rounds.values.begin(), first_simplex.begin(), first_simplex.end());
  for (std::uint32_t& start : rounds.starts)
    start += static_cast<std::uint32_t>(first_simplex.size());
  return {std::move(rounds.values), std::move(rounds.starts)};
}

}  // namespace exact4::detail::insertion
