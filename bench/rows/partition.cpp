#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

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

/// On a grid of 2^-40, so that small combinations of the points are exact.
std::vector<double> grid_coordinates(const Shapes& shapes) {
  std::vector<double> coordinates;
  for (const double value : shapes.to_doubles())
    coordinates.push_back(std::ldexp(std::round(std::ldexp(value, 40)), -40));
  return coordinates;
}

/// Flats, and as many lines, of which every tenth is planted on one.
std::array<Shapes, 2> flats_and_lines(std::size_t count) {
  constexpr std::size_t planted_every = 10;
  const std::vector<double> corners = grid_coordinates(generate("triangles", count));
  std::vector<double> ends = grid_coordinates(generate("segments", count));
  for (std::size_t line = 0; line < count; line += planted_every) {
    const double* flat = &corners[12 * (line * 7919 % count)];
    for (std::size_t axis = 0; axis < 4; ++axis) {
      const double common = (flat[axis] + flat[4 + axis]) / 4 + flat[8 + axis] / 2;
      ends[8 * line + 4 + axis] = (ends[8 * line + axis] + common) / 2;
    }
  }
  return {Shapes(3, corners, ShapeKind::flat), Shapes(2, ends, ShapeKind::flat)};
}

double work_of(const Statistics& statistics) {
  return static_cast<double>(statistics.objects_placed + statistics.nodes_visited +
                             statistics.pair_tests);
}

Figures lines_against_flats() {
  constexpr std::size_t count = 1 << 17;
  constexpr std::size_t scan_count = count / 8;
  const auto counted = [](const std::array<Shapes, 2>& input, std::vector<std::size_t>& counts) {
    const Index index(input[0], options_for(Engine::automatic, input[1]));
    counts = index.count(input[1]);
    if (std::reduce(counts.begin(), counts.end()) < counts.size() / 10) {
      throw std::runtime_error("planted pairs are missing");
    }
    return work_of(index.statistics());
  };
  const std::array input = flats_and_lines(count);
  const Index scan(input[0], options_for(Engine::scan, input[1]));
  std::vector<std::size_t> ours;
  std::vector<std::size_t> by_scan;
  double work = 0;
  const auto seconds = best_seconds({[&] { work = counted(input, ours); },
                                     [&] { by_scan = scan.count(input[1].slice(0, scan_count)); }});
  require_same(ours, by_scan);
  const double least = counted(flats_and_lines(count / 2), ours);
  const double most = counted(flats_and_lines(4 * count), ours);
  return {{"2^17 lines against 2^17 2-flats, build included", seconds[0], "scan, from an eighth",
           seconds[1] * count / scan_count, 4},
          {"its work", work, "m n", 1.0 * count * count, 0.07, Goal::overhead, Unit::number},
          {"the exponent of its work, 2^16 to 2^19", std::log2(most / least) / 3, "Theorem 7.1",
           13.0 / 8, 1.67, Goal::footprint, Unit::number}};
}

/// The work of one query, with its share of the build.
double work_amid_sheets(std::size_t objects, std::size_t count) {
  const Shapes queries = segments_for("sheets", count);
  const Index index(generate("sheets", objects), options_for(Engine::automatic, queries));
  index.count(queries);
  return work_of(index.statistics()) / static_cast<double>(count);
}

Figures batch_amid_sheets() {
  constexpr std::size_t count = 1 << 16;
  constexpr std::size_t scan_count = count / 8;
  const Shapes objects = generate("sheets", count);
  const Shapes queries = segments_for("sheets", count);
  const Index scan(objects, options_for(Engine::scan, queries));
  std::vector<std::size_t> ours;
  std::vector<std::size_t> by_scan;
  const auto seconds = best_seconds(
      {[&] { ours = Index(objects, options_for(Engine::automatic, queries)).count(queries); },
       [&] { by_scan = scan.count(queries.slice(0, scan_count)); }});
  require_same(ours, by_scan);
  const double work = work_amid_sheets(1 << 18, 1 << 18);
  const double growth = work / work_amid_sheets(1 << 14, 1 << 14);
  const double growth_with_more =
      work_amid_sheets(1 << 14, 1 << 21) / work_amid_sheets(1 << 10, 1 << 15);
  return {
      {"2^16 segments amid 2^16 `sheets`, build included", seconds[0], "scan, from an eighth",
       seconds[1] * count / scan_count, 10},
      {"a query's work at m = n = 2^18", work, "n", 1 << 18, 0.22, Goal::overhead, Unit::number},
      {"its exponent, 2^14 to 2^18", std::log2(growth) / 4, "Corollary 1.4", 5.0 / 8, 0.72,
       Goal::footprint, Unit::number},
      {"the same for m = n^1.5, 2^10 to 2^14", std::log2(growth_with_more) / 4, "Corollary 1.4",
       0.5, 0.6, Goal::footprint, Unit::number}};
}

const Row rows[] = {{"partition/batch", batch_amid_sheets},
                    {"partition/needles", [] { return segments("needles", 50, 150, 3); }},
                    {"partition/sheets", [] { return segments("sheets", 8, 1000, 2); }},
                    {"partition/layers", [] { return segments("layers", 8, 5000, 20); }},
                    {"partition/flats", lines_against_flats}};

}  // namespace
}  // namespace exact4::bench
