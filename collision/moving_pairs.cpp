#include <exact4/collision/moving_pairs.hpp>

#include <algorithm>
#include <mutex>

#include <exact4/collision/detail/meshes/motion_work.hpp>
#include <exact4/device/detail/stream.hpp>
#include <exact4/kernel/detail/batch.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>

namespace exact4 {
namespace {

/// For each pair, whether the GPU proves that it stays beyond the reach.
std::vector<bool> cleared_on_gpu(std::span<const MovingPair> pairs, double reach) {
  namespace gpu = detail::gpu;
  constexpr std::size_t width = gpu::ClearPairs::width;
  require_device(Device::gpu);
  std::vector<bool> is_cleared(pairs.size(), true);
  gpu::Buffer<double> staged;
  gpu::Stream stream;
  const auto launch = [&](std::size_t first, std::size_t count) {
    std::vector<double> rows(width * count);
    for (std::size_t i = 0; i < count; ++i) {
      const detail::MotionView motion = detail::MotionView::of(pairs[first + i]);
      double* row = &rows[width * i];
      for (const double* path : motion.nearest) row = std::copy_n(path, detail::path_size, row);
      *row = motion.kind == PairKind::edge_edge ? 1 : 0;
    }
    gpu::launch(gpu::ClearPairs{staged.assign(rows), reach, stream.outbox()}, count);
  };
  stream.run({pairs.size(), 1, width * sizeof(double), std::size_t{1} << 18}, launch,
             [&](const gpu::Findings& findings) {
               for (const gpu::Found& found : findings.pairs)
                 is_cleared[findings.first + found.query] = false;
               return true;
             });
  return is_cleared;
}

}  // namespace

ContactTimes contact_times(std::span<const MovingPair> pairs, unsigned threads,
                           const Progress& progress) {
  return contact_times_within(pairs, 0, threads, progress);
}

ContactTimes contact_times_within(std::span<const MovingPair> pairs, const Rational& min_distance,
                                  unsigned threads, const Progress& progress, Device device) {
  const detail::DefaultFloatMode mode;
  const detail::Reach reach(min_distance);
  std::vector<std::optional<double>> times(pairs.size());
  Statistics statistics{.engine = Engine::scan};
  std::vector<bool> is_cleared;
  if (device == Device::gpu) {
    is_cleared = cleared_on_gpu(pairs, reach.high);
    statistics.pair_tests = std::count(is_cleared.begin(), is_cleared.end(), true);
    statistics.device = device;
  }
  std::mutex mutex;
  detail::run_batch(
      {pairs.size(), 512, threads}, progress, [&](std::size_t first, std::size_t last) {
        detail::MotionWork work;
        for (std::size_t i = first; i < last; ++i) {
          if (!is_cleared.empty() && is_cleared[i]) continue;
          const auto decision =
              work.decide(detail::MotionView::of(pairs[i]), reach, detail::Wanted::time);
          if (decision.collides) times[i] = decision.time;
        }
        const std::lock_guard lock(mutex);
        work.add_to(statistics);
      });
  return {std::move(times), statistics};
}

}  // namespace exact4
