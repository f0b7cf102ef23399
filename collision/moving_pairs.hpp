#pragma once

#include <optional>
#include <span>
#include <vector>

#include <exact4/kernel/progress.hpp>
#include <exact4/predicates/moving_pair.hpp>
#include <exact4/structures/index.hpp>

namespace exact4 {

struct ContactTimes {
  /// MovingPair::time_rounded_down() of each pair.
  std::vector<std::optional<double>> times;
  Statistics statistics;
};

/// Uses at most this many threads; 0 means all.
ContactTimes contact_times(std::span<const MovingPair> pairs, unsigned threads = 0,
                           const Progress& progress = {});
ContactTimes contact_times_within(std::span<const MovingPair> pairs, const Rational& min_distance,
                                  unsigned threads = 0, const Progress& progress = {},
                                  Device device = Device::automatic);

}  // namespace exact4
