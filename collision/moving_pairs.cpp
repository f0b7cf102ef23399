#include <exact4/collision/moving_pairs.hpp>

#include <mutex>

#include <exact4/collision/detail/meshes/motion_work.hpp>
#include <exact4/kernel/detail/batch.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>

namespace exact4 {

ContactTimes contact_times(std::span<const MovingPair> pairs, unsigned threads,
                           const Progress& progress) {
  return contact_times_within(pairs, 0, threads, progress);
}

ContactTimes contact_times_within(std::span<const MovingPair> pairs, const Rational& min_distance,
                                  unsigned threads, const Progress& progress) {
  const detail::DefaultFloatMode mode;
  const detail::Reach reach(min_distance);
  std::vector<std::optional<double>> times(pairs.size());
  Statistics statistics{.engine = Engine::scan};
  std::mutex mutex;
  detail::run_batch(
      {pairs.size(), 512, threads}, progress, [&](std::size_t first, std::size_t last) {
        detail::MotionWork work;
        for (std::size_t i = first; i < last; ++i) {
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
