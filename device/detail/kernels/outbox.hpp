#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

// nvcc is told to contract nothing and to flush nothing, and to round divisions and roots
// correctly. So each operation is IEEE's on both sides, and one bound holds for both.
#ifdef __CUDACC__
#include <cooperative_groups/reduce.h>
#include <cooperative_groups/scan.h>
#define EXACT4_ON_GPU __device__ inline
#define EXACT4_RARE_ON_GPU __device__ __noinline__
#define EXACT4_UNROLL _Pragma("unroll")
#else
#define EXACT4_ON_GPU inline
#define EXACT4_RARE_ON_GPU inline
#define EXACT4_UNROLL
#endif

namespace exact4::detail::gpu {

using Word = std::uint32_t;
using Count = unsigned long long;

inline constexpr double unit = 0x1p-53;
inline constexpr double endless = __builtin_huge_val();

// These two return what was there. The processor runs a kernel's threads one at a time.
EXACT4_ON_GPU Count add_atomically(Count* sum, Count amount) {
#ifdef __CUDACC__
  return atomicAdd(sum, amount);
#else
  return std::exchange(*sum, *sum + amount);
#endif
}

EXACT4_ON_GPU Count raise_atomically(Count* most, Count value) {
#ifdef __CUDACC__
  return atomicMax(most, value);
#else
  return std::exchange(*most, std::max(*most, value));
#endif
}

/// The same as add_atomically, for a sum that all threads share. Those that run in step add as one.
EXACT4_ON_GPU Count add_together(Count* sum, Word amount) {
#ifdef __CUDACC__
  const auto group = cooperative_groups::coalesced_threads();
  const Word so_far = cooperative_groups::inclusive_scan(group, amount);
  const unsigned last = group.size() - 1;
  const Count before = group.thread_rank() == last ? atomicAdd(sum, Count{so_far}) : 0;
  return group.shfl(before, last) + so_far - amount;
#else
  return add_atomically(sum, amount);
#endif
}

/// A pair for the next kernel to look at, or for the processor.
struct Found {
  /// Unless its kernel says otherwise, among the queries of the launch.
  Word query;
  Word object;
  /// Each kernel says what this is.
  Word note;
};

/// Where a kernel's threads leave their findings.
struct Outbox {
  /// Work is summed in so many places, so that threads seldom wait for one.
  static constexpr std::size_t work_sums = 128;

  /// False once the list has overflowed. The launch is then void, and the thread may stop.
  EXACT4_ON_GPU bool post(const Found& found) const {
    return post_each(1, [&](int /*bit*/) { return found; });
  }

  /// Posts found_at(bit) for each of the four lowest bits that is set.
  template <class FoundAt>
  EXACT4_ON_GPU bool post_each(unsigned bits, const FoundAt& found_at) const {
    if (bits == 0) return true;
    const Word count = (bits & 1) + (bits >> 1 & 1) + (bits >> 2 & 1) + (bits >> 3);
    Count at = add_together(posted, count);
    if (at + count > room) return false;
    EXACT4_UNROLL
    for (int bit = 0; bit < 4; ++bit) {
      if ((bits >> bit & 1) != 0) pairs[at++] = found_at(bit);
    }
    return true;
  }

  EXACT4_ON_GPU void count_work(std::size_t thread, Count nodes, Count tests) const {
#ifdef __CUDACC__
    const auto group = cooperative_groups::coalesced_threads();
    const auto total = [&](Count own) {
      return cooperative_groups::reduce(group, own, cooperative_groups::plus<Count>());
    };
    const Count all_nodes = total(nodes), all_tests = total(tests);
    if (group.thread_rank() != 0) return;
#else
    const Count all_nodes = nodes, all_tests = tests;
#endif
    Count* const sums = work + 2 * (thread / 32 % work_sums);
    if (all_nodes != 0) add_atomically(sums, all_nodes);
    if (all_tests != 0) add_atomically(sums + 1, all_tests);
  }

  Found* pairs;
  Count room;
  Count* posted;
  /// Sums of nodes visited and of pairs tested, in turn.
  Count* work;
};

/// One thread for each number of each found pair's query.
struct GatherRows {
  EXACT4_ON_GPU void operator()(std::size_t at) const {
    gathered[at] = rows[pairs[at / width].query * width + at % width];
  }

  const double* rows;
  std::size_t width;
  const Found* pairs;
  double* gathered;
};

}  // namespace exact4::detail::gpu
