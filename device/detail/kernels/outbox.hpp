#pragma once

#include <cstddef>
#include <cstdint>

// nvcc is told to contract nothing and to flush nothing, and to round divisions and roots
// correctly. So each operation is IEEE's on both sides, and one bound holds for both.
#ifdef __CUDACC__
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

/// Returns what was there.
// NOLINTNEXTLINE(readability-non-const-parameter)
EXACT4_ON_GPU Count add_atomically(Count* sum, Count amount) {
#ifdef __CUDACC__
  return atomicAdd(sum, amount);
#else
  return __atomic_fetch_add(sum, amount, __ATOMIC_RELAXED);
#endif
}

/// A pair for the processor to look at.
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
  static constexpr std::size_t tally_size = 1 + 2 * work_sums;

  /// False once the list has overflowed. The launch is then void, and the thread may stop.
  EXACT4_ON_GPU bool post(const Found& found) const {
    const Count at = add_atomically(tally, 1);
    if (at < room) pairs[at] = found;
    return at < room;
  }

  EXACT4_ON_GPU void count_work(std::size_t thread, Count nodes, Count tests) const {
    Count* const sums = tally + 1 + 2 * (thread % work_sums);
    if (nodes != 0) add_atomically(sums, nodes);
    if (tests != 0) add_atomically(sums + 1, tests);
  }

  Found* pairs;
  Count room;
  /// The number of pairs, and then sums of nodes visited and of pairs tested, in turn.
  Count* tally;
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
