#include <array>
#include <cmath>
#include <numeric>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include <bench/row.hpp>
#include <bench/workloads.hpp>
#include <exact4/meshes/generate.hpp>
#include <exact4/structures/range_index.hpp>

namespace exact4::bench {
namespace {

Figures count_layers() {
  constexpr std::size_t query_count = 2048;
  const Shapes objects = generate("layers", usual_size);
  const Shapes queries = generate("segments", query_count);
  const Index scan(objects, {.engine = Engine::scan, .threads = 1});
  // It is fitted to other segments than those that are timed.
  const Index index(objects, {.engine = Engine::multilevel,
                              .threads = 1,
                              .expected_queries = query_count,
                              .typical_queries = generate("segments", query_count, 2)});
  std::vector<std::size_t> ours = index.count(queries);
  const Statistics statistics = index.statistics();
  const double hits = std::reduce(ours.begin(), ours.end(), 0.0);
  const auto work = static_cast<double>(statistics.nodes_visited + statistics.pair_tests);

  std::vector<std::size_t> by_scan;
  const auto seconds =
      best_seconds({[&] { ours = index.count(queries); }, [&] { by_scan = scan.count(queries); }});
  require_same(ours, by_scan);
  return {{"long segments amid `layers`, multilevel", seconds[0] / query_count, "scan",
           seconds[1] / query_count, 5},
          {"its nodes and pair tests", work / query_count, "its hits", hits / query_count, 0.1,
           Goal::overhead, Unit::number},
          {"its build", statistics.build_seconds, "that of the scan",
           scan.statistics().build_seconds, std::nullopt, Goal::overhead}};
}

/// Where the structure has less to gain, or nothing.
Figures count_others() {
  constexpr std::size_t query_count = 512;
  Figures figures;
  for (const auto& [query_name, object_name] :
       {std::pair("segments", "small"), std::pair("segments", "large"),
        std::pair("segments", "needles"), std::pair("segments", "sheets"),
        std::pair("triangles", "triangles"), std::pair("large", "segments")}) {
    const Shapes objects = generate(object_name, usual_size / 4);
    const Shapes queries = generate(query_name, query_count, 2);
    const Index scan(objects, {.engine = Engine::scan, .threads = 1});
    const Index index(
        objects,
        {.engine = Engine::multilevel, .threads = 1, .typical_queries = queries, .storage = 4});
    std::vector<std::size_t> ours;
    std::vector<std::size_t> by_scan;
    const auto seconds = best_seconds(
        {[&] { ours = index.count(queries); }, [&] { by_scan = scan.count(queries); }});
    require_same(ours, by_scan);
    figures.push_back(
        {std::string("`") + query_name + "` amid 2^16 `" + object_name + "`, multilevel",
         seconds[0] / query_count, "scan", seconds[1] / query_count});
  }
  return figures;
}

/// The coefficients of xx, xy, xz, x, yy, yz, y, zz, z and 1. The range is where that is at most 0.
using Quadric = std::array<double, 10>;

Range to_range(const Quadric& quadric) {
  const std::array<Polynomial, 4> factors{Polynomial::variable(0), Polynomial::variable(1),
                                          Polynomial::variable(2), 1};
  Polynomial sum;
  for (std::size_t u = 0, term = 0; u < 4; ++u) {
    for (std::size_t v = u; v < 4; ++v) sum += quadric[term++] * factors[u] * factors[v];
  }
  return {sum, Relation::less_equal};
}

/// Its centre is in the points' cube, and its radius up to half of that one's side.
Quadric draw_ball(std::mt19937_64& random) {
  const std::array at{draw_coordinate(random), draw_coordinate(random), draw_coordinate(random)};
  const double radius = draw_coordinate(random);
  const double constant = at[0] * at[0] + at[1] * at[1] + at[2] * at[2] - radius * radius;
  return {1, 0, 0, -2 * at[0], 1, 0, -2 * at[1], 1, -2 * at[2], constant};
}

Quadric draw_quadric(std::mt19937_64& random) {
  Quadric quadric;
  for (double& coefficient : quadric) coefficient = draw_coordinate(random);
  return quadric;
}

/// Horner's rule in doubles, with one error bound for all points of the cube, and exact arithmetic
/// for what that leaves.
std::size_t filtered_scan(const std::vector<double>& points, const Quadric& q, const Range& range) {
  double error = 0;
  for (const double coefficient : q) error += std::abs(coefficient) * 0x1p-49;
  std::size_t count = 0;
  for (std::size_t i = 0; i < points.size(); i += 3) {
    const double x = points[i];
    const double y = points[i + 1];
    const double z = points[i + 2];
    const double value = x * (q[0] * x + q[1] * y + q[2] * z + q[3]) +
                         y * (q[4] * y + q[5] * z + q[6]) + z * (q[7] * z + q[8]) + q[9];
    if (std::abs(value) > error) [[likely]] {
      count += std::signbit(value) ? 1 : 0;
    } else {
      count += range.contains(std::array<Rational, 3>{x, y, z}) ? 1 : 0;
    }
  }
  return count;
}

Figures count_ranges(const std::string& name, Quadric (*draw)(std::mt19937_64&)) {
  constexpr std::size_t range_count = 1024;
  constexpr std::size_t scanned_count = 128;
  std::mt19937_64 random(1);
  std::vector<double> points(3'000'000);
  for (double& coordinate : points) coordinate = draw_coordinate(random);
  std::vector<Quadric> quadrics;
  std::vector<Range> ranges;
  while (ranges.size() < range_count)
    ranges.push_back(to_range(quadrics.emplace_back(draw(random))));

  const RangeIndex index({3, points}, {}, {.engine = Engine::multilevel, .threads = 1});
  const RangeIndex scan({3, points}, {}, {.engine = Engine::scan, .threads = 1});
  std::vector<std::size_t> ours;
  std::vector<std::size_t> by_blocks;
  std::vector<std::size_t> by_loop(scanned_count);
  const auto seconds =
      best_seconds({[&] { ours = index.count(ranges); },
                    [&] { by_blocks = scan.count(std::span(ranges).first(scanned_count)); },
                    [&] {
                      for (std::size_t i = 0; i < scanned_count; ++i)
                        by_loop[i] = filtered_scan(points, quadrics[i], ranges[i]);
                    }});
  require_same(ours, by_blocks);
  require_same(ours, by_loop);
  const std::string work = "counting 10^6 points of R^3 in " + name;
  return {{work, seconds[0] / range_count, "a filtered scan", seconds[2] / scanned_count, 10},
          {work, seconds[0] / range_count, "our vector scan", seconds[1] / scanned_count, 10},
          {"its build", index.statistics().build_seconds, "that of the scan",
           scan.statistics().build_seconds, std::nullopt, Goal::overhead}};
}

const Row rows[] = {{"multilevel/layers", count_layers},
                    {"multilevel/others", count_others},
                    {"range/balls", [] { return count_ranges("balls", draw_ball); }},
                    {"range/quadrics", [] { return count_ranges("quadrics", draw_quadric); }}};

}  // namespace
}  // namespace exact4::bench
