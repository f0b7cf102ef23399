#include <algorithm>

#include <bench/row.hpp>
#include <bench/workloads.hpp>
#include <exact4/applications/generate.hpp>
#include <exact4/structures/index.hpp>

namespace exact4::bench {
namespace {

constexpr std::size_t query_count = 512;

Figures measure(const std::string& workload) {
  const Shapes objects = generate(workload, usual_size);
  const Shapes queries = segments_for(workload, query_count);
  // Builds are not timed here, so `auto` is told that they will be repaid.
  const auto build = [&](Engine engine) {
    return Index(objects, {.engine = engine, .threads = 1, .expected_queries = 1'000'000});
  };
  const Index scan = build(Engine::scan);
  const Index bvh = build(Engine::bvh);
  const Index automatic = build(Engine::automatic);
  std::vector<std::size_t> by_scan;
  std::vector<std::size_t> by_bvh;
  std::vector<std::size_t> by_choice;
  auto seconds =
      best_seconds({[&] { by_scan = scan.count(queries); }, [&] { by_bvh = bvh.count(queries); },
                    [&] { by_choice = automatic.count(queries); }});
  require_same(by_bvh, by_scan);
  require_same(by_choice, by_scan);

  for (double& time : seconds) time /= query_count;
  const std::string work = "segments amid `" + workload + "`, ";
  const std::string chosen(engine_name(automatic.statistics().engine));
  return {{work + "bvh", seconds[1], "scan", seconds[0]},
          {work + "auto (chose " + chosen + ")", seconds[2], "the faster of the two",
           std::min(seconds[0], seconds[1])}};
}

Row engine_row(const std::string& workload) {
  return {"engines/" + workload, [=] { return measure(workload); }};
}

const Row rows[] = {engine_row("small"), engine_row("large"), engine_row("needles"),
                    engine_row("sheets"), engine_row("layers")};

}  // namespace
}  // namespace exact4::bench
