#include <array>
#include <atomic>
#include <numeric>
#include <thread>

#include <bench/row.hpp>
#include <bench/workloads.hpp>
#include <exact4/meshes/generate.hpp>
#include <exact4/structures/index.hpp>

namespace exact4::bench {
namespace {

/// Shares out steps that touch no memory, to show what the machine's second core is worth just now.
void do_arithmetic(unsigned threads) {
  std::atomic<int> steps_left = 1000;
  const auto work = [&] {
    std::array<double, 16> sums{};
    std::iota(sums.begin(), sums.end(), steps_left.load());
    while (steps_left-- > 0) {
      for (int i = 0; i < 25'000; ++i) {
        for (double& sum : sums) sum = sum * 0.75 + i;
      }
    }
    [[maybe_unused]] const volatile double kept = std::reduce(sums.begin(), sums.end());
  };
  std::thread other = threads > 1 ? std::thread(work) : std::thread();
  work();
  if (other.joinable()) other.join();
}

Figures measure(const std::string& workload, std::size_t count) {
  if (std::thread::hardware_concurrency() < 2) throw Skipped("this machine has one core");
  const Index one(generate(workload, usual_size), {.threads = 1});
  const Index two(one.objects(), {.threads = 2});
  const Shapes queries = segments_for(workload, count);
  std::vector<std::size_t> on_two;
  std::vector<std::size_t> on_one;
  const auto seconds =
      best_seconds({[&] { on_two = two.count(queries); }, [&] { on_one = one.count(queries); },
                    [] { do_arithmetic(2); }, [] { do_arithmetic(1); }});
  require_same(on_two, on_one);
  return {
      {"two threads, " + std::to_string(count) + " segments amid `" + workload + "`",
       seconds[0] / count, "one thread", seconds[1] / count, 1.7},
      {"two threads, pure arithmetic in the same rounds", seconds[2], "one thread", seconds[3]}};
}

const Row small_row("threads/small", [] { return measure("small", 100'000); });
const Row large_row("threads/large", [] { return measure("large", 2'000); });

}  // namespace
}  // namespace exact4::bench
