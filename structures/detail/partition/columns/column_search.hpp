#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include <exact4/structures/detail/partition/columns/chart.hpp>

// The vector code for one column. wide_count.hpp has the method and the terms.
namespace exact4::detail::partition {

/// One cluster's hyperplanes in the order of their keys in one column, up to a bucket.
struct SortedCluster {
  std::size_t bytes() const {
    return sizeof(*this) + 4 * (starts.size() + order.size()) + rows.bytes();
  }

  /// The rank at which each bucket begins.
  std::vector<std::uint32_t> starts;
  /// By rank, the positions in the cluster.
  std::vector<std::uint32_t> order;
  /// Each coefficient of all, `stride` apart.
  AlignedFloats rows;
  std::size_t stride = 0;
  float least_key = 0;
  float buckets_per_key = 0;
  float last_bucket = 0;
};

/// Whether a query meets the object with this id, when one of its ends is too near to tell.
using Decide = std::function<bool(std::uint32_t query, Id id)>;

/// Each end's term. Those of a piece's two ends add up to the number of hyperplanes that it meets.
std::vector<std::int64_t> count_by_end(const Column& column, const Decide& decide, Work& work);

/// Each hyperplane's term. Those of all columns add up to the number of pieces that meet it.
std::vector<std::int32_t> count_by_plane(const Column& column, const Decide& decide, Work& work);

/// All the chart's clusters, for a column with this middle.
std::vector<SortedCluster> sort_clusters(const Chart& chart, const std::array<float, 3>& middle);

/// The term of the one end of a column that has been sorted so.
std::int64_t count_in_sorted(const Column& column, std::span<const SortedCluster> sorted,
                             const Decide& decide, Work& work);

struct Crossing {
  std::uint32_t query;
  Id id;
};

/// Hands over, some at a time, the hyperplanes that the pieces which start here may touch.
void find_crossings(const Column& column,
                    const std::function<void(std::span<const Crossing>)>& take, Work& work);

}  // namespace exact4::detail::partition
