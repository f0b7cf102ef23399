#pragma once

#include <cstdint>

#include <exact4/predicates/detail/distance/approach.hpp>
#include <exact4/structures/index.hpp>

namespace exact4::detail {

/// Counts the work of one task of a search for collisions.
struct MotionWork {
  std::uint64_t nodes_visited = 0;
  std::uint64_t pair_tests = 0;
  std::uint64_t exact_fallbacks = 0;

  Decision decide(const MotionView& motion, const Reach& reach, Wanted wanted, double limit = 1) {
    const Decision decision = reach.is_zero() ? detail::decide(motion, wanted, limit)
                                              : detail::decide(motion, reach, wanted, limit);
    ++pair_tests;
    exact_fallbacks += static_cast<std::uint64_t>(decision.stage == MotionStage::integers);
    return decision;
  }

  void add_to(Statistics& total) const {
    total.nodes_visited += nodes_visited;
    total.pair_tests += pair_tests;
    total.exact_fallbacks += exact_fallbacks;
  }
};

}  // namespace exact4::detail
