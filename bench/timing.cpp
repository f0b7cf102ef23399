#include <algorithm>
#include <chrono>
#include <cmath>

#include <bench/row.hpp>

namespace exact4::bench {

std::vector<double> best_seconds(const std::vector<std::function<void()>>& contenders) {
  constexpr int least_rounds = 3;
  constexpr double least_seconds = 2;
  std::vector<double> best(contenders.size(), HUGE_VAL);
  double spent = 0;
  for (int round = 0; round < least_rounds || spent < least_seconds; ++round) {
    for (std::size_t turn = 0; turn < contenders.size(); ++turn) {
      const auto start = std::chrono::steady_clock::now();
      contenders[turn]();
      const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
      best[turn] = std::min(best[turn], elapsed.count());
      spent += elapsed.count();
    }
  }
  return best;
}

}  // namespace exact4::bench
