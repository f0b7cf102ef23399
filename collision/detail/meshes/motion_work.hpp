#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

#include <exact4/kernel/progress.hpp>
#include <exact4/predicates/detail/ccd/motion.hpp>
#include <exact4/structures/index.hpp>

namespace exact4::detail {

/// Counts the work of a search for collisions.
struct MotionWork {
  std::uint64_t nodes_visited = 0;
  std::uint64_t pair_tests = 0;
  std::uint64_t exact_fallbacks = 0;

  Decision decide(const MotionView& motion, Wanted wanted, double limit = 1) {
    const Decision decision = detail::decide(motion, wanted, limit);
    ++pair_tests;
    exact_fallbacks += static_cast<std::uint64_t>(decision.stage == MotionStage::integers);
    return decision;
  }

  template <class Counters>
  void add_to(Counters& total) const {
    total.nodes_visited += nodes_visited;
    total.pair_tests += pair_tests;
    total.exact_fallbacks += exact_fallbacks;
  }
};

/// A parallel_for on this many threads, which reports its progress and sums its work.
MotionWork run_batches(std::size_t count, std::size_t grain, unsigned threads,
                       const Progress& progress,
                       const std::function<void(std::size_t, std::size_t, MotionWork&)>& body);

}  // namespace exact4::detail
