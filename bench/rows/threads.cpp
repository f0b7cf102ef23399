#include <thread>

#include <bench/row.hpp>
#include <bench/workloads.hpp>
#include <exact4/applications/generate.hpp>
#include <exact4/structures/index.hpp>

namespace exact4::bench {
namespace {

Figures measure(const std::string& workload, std::size_t count) {
  if (std::thread::hardware_concurrency() < 2) throw Skipped("this machine has one core");
  const Index one(generate(workload, usual_size), {.threads = 1});
  const Index two(one.objects(), {.threads = 2});
  const Shapes queries = segments_for(workload, count);
  std::vector<std::size_t> on_two;
  std::vector<std::size_t> on_one;
  const auto seconds =
      best_seconds({[&] { on_two = two.count(queries); }, [&] { on_one = one.count(queries); }});
  require_same(on_two, on_one);
  return {{"two threads, " + std::to_string(count) + " segments amid `" + workload + "`",
           seconds[0] / count, "one thread", seconds[1] / count, 1.7}};
}

const Row small_row("threads/small", [] { return measure("small", 100'000); });
const Row large_row("threads/large", [] { return measure("large", 2'000); });

}  // namespace
}  // namespace exact4::bench
