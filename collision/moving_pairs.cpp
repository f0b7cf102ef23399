#include <exact4/collision/moving_pairs.hpp>

#include <exact4/collision/detail/meshes/motion_work.hpp>

namespace exact4 {

ContactTimes contact_times(std::span<const MovingPair> pairs, unsigned threads,
                           const Progress& progress) {
  std::vector<std::optional<double>> times(pairs.size());
  const auto decide_batch = [&](std::size_t first, std::size_t last, detail::MotionWork& work) {
    for (std::size_t i = first; i < last; ++i) {
      const auto decision = work.decide(detail::MotionView::of(pairs[i]), detail::Wanted::time);
      if (decision.collides) times[i] = decision.time;
    }
  };
  Statistics statistics{.engine = Engine::scan};
  detail::run_batches(pairs.size(), 512, threads, progress, decide_batch).add_to(statistics);
  return {std::move(times), statistics};
}

}  // namespace exact4
