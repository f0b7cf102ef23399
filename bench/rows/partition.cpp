#include <algorithm>
#include <cmath>
#include <numeric>

#include <bench/avx2.hpp>
#include <bench/peer/peer.hpp>
#include <bench/row.hpp>
#include <bench/workloads.hpp>
#include <exact4/meshes/generate.hpp>

namespace exact4::bench {
namespace {

IndexOptions options_for(Engine engine, const Shapes& queries) {
  return {.engine = engine,
          .threads = 1,
          .expected_queries = queries.size(),
          .typical_queries = queries.slice(0, 2048)};
}

// The slower contenders answer only the first queries.
Figures segments(const std::string& workload, std::size_t peer_count, double over_peer,
                 double over_scan) {
  constexpr std::size_t count = 10'000;
  constexpr std::size_t scan_count = 1024;
  const Shapes objects = generate(workload, usual_size);
  const Shapes queries = segments_for(workload, count);
  const Index partition(objects, options_for(Engine::partition, queries));
  const Index scan(objects, options_for(Engine::scan, queries));
  const peer::Searcher tree(objects);
  const Shapes scan_queries = queries.slice(0, scan_count);
  const peer::Simplices peer_queries(queries.slice(0, peer_count));

  std::vector<std::size_t> ours;
  std::vector<std::size_t> by_scan;
  std::vector<std::size_t> by_peer;
  double build = HUGE_VAL;
  double bvh_build = HUGE_VAL;
  const auto time_build = [&](Engine engine, double& best) {
    best = std::min(best, Index(objects, options_for(engine, queries)).statistics().build_seconds);
  };
  const auto seconds = best_seconds(
      {[&] { ours = partition.count(queries); }, [&] { by_scan = scan.count(scan_queries); },
       [&] { by_peer = tree.count(peer_queries); }, [&] { time_build(Engine::partition, build); },
       [&] { time_build(Engine::bvh, bvh_build); }});
  require_same(ours, by_scan);
  require_same(ours, by_peer);
  if (std::reduce(by_scan.begin(), by_scan.end()) == 0) throw std::runtime_error("nothing was hit");

  const std::string work =
      "partition, " + std::to_string(count) + " segments amid `" + workload + "`";
  const auto storage = std::to_string(std::lround(partition.statistics().storage));
  return {{work, seconds[0] / count, "R-tree + Epick_d, first " + std::to_string(peer_count),
           seconds[2] / peer_count, over_peer},
          {work, seconds[0] / count, "scan, first " + std::to_string(scan_count),
           seconds[1] / scan_count, over_scan},
          {work + ", build with storage " + storage, build, "bvh", bvh_build, 20, Goal::overhead}};
}

const Row rows[] = {
    {"partition/needles", [] { return segments("needles", 50, 150, 3); }},
    {"partition/sheets", [] { return segments("sheets", 8, 1000, 2); }},
    {"partition/layers", [] { return segments("layers", 8, 5000, 20); }},
    {"partition/sheets_avx2", on_avx2([] { return segments("sheets", 8, 1000, 2); })}};

}  // namespace
}  // namespace exact4::bench
