#include <algorithm>
#include <cmath>
#include <ctime>

#include <bench/row.hpp>

namespace exact4::bench {
namespace {

double seconds_on(Clock clock) {
  timespec now{};
  clock_gettime(clock == Clock::wall ? CLOCK_MONOTONIC : CLOCK_PROCESS_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

}  // namespace

std::vector<double> best_seconds(const std::vector<std::function<void()>>& contenders,
                                 Clock clock) {
  constexpr int least_rounds = 3;
  constexpr double least_seconds = 2;
  std::vector<double> best(contenders.size(), HUGE_VAL);
  double spent = 0;
  for (int round = 0; round < least_rounds || spent < least_seconds; ++round) {
    for (std::size_t turn = 0; turn < contenders.size(); ++turn) {
      const double start = seconds_on(clock);
      contenders[turn]();
      const double elapsed = seconds_on(clock) - start;
      best[turn] = std::min(best[turn], elapsed);
      spent += elapsed;
    }
  }
  return best;
}

}  // namespace exact4::bench
