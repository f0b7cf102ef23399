// The methods that take a whole batch at once, and the columns that --storage keeps.
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include <bench/avx2.hpp>
#include <bench/row.hpp>
#include <bench/workloads.hpp>
#include <exact4/meshes/generate.hpp>
#include <exact4/structures/index.hpp>

namespace exact4::bench {
namespace {

IndexOptions fitted(Engine engine, const Shapes& queries) {
  IndexOptions options{.engine = engine, .threads = 1};
  options.expect(queries);
  return options;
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

Figures exponent_of_flats() {
  const auto work = [](std::size_t count) {
    const auto [flats, lines] = flats_and_lines(count);
    const Index index(flats, fitted(Engine::automatic, lines));
    const std::vector counts = index.count(lines);
    if (std::reduce(counts.begin(), counts.end()) < count / 10)
      throw std::runtime_error("planted pairs are missing");
    return work_of(index.statistics());
  };
  return {{"the work for 2^17 lines against 2^17 2-flats", work(1 << 17), "m n", 0x1p34, 0.07,
           Goal::overhead, Unit::number},
          {"its exponent, 2^16 to 2^19", std::log2(work(1 << 19) / work(1 << 16)) / 3,
           "Theorem 7.1", 13.0 / 8, 1.67, Goal::footprint, Unit::number}};
}

/// The work of one query, with its share of the build.
double work_amid(const std::string& workload, std::size_t objects, std::size_t count,
                 bool is_first_hit = false) {
  const Shapes queries = segments_for(workload, count);
  const Index index(generate(workload, objects), fitted(Engine::automatic, queries));
  if (is_first_hit) {
    index.first_hit(queries);
  } else {
    index.count(queries);
  }
  return work_of(index.statistics()) / static_cast<double>(count);
}

Figures beside_scan(const std::string& work, const Shapes& objects, const Shapes& queries,
                    std::optional<double> target) {
  const std::size_t scan_count = queries.size() / 8;
  const Index scan(objects, fitted(Engine::scan, queries));
  std::vector<std::size_t> ours;
  std::vector<std::size_t> by_scan;
  const auto seconds = best_seconds(
      {[&] { ours = Index(objects, fitted(Engine::automatic, queries)).count(queries); },
       [&] { by_scan = scan.count(queries.slice(0, scan_count)); }});
  require_same(ours, by_scan);
  return {{work + ", build included", seconds[0], "scan, from an eighth", 8 * seconds[1], target}};
}

Figures lines_against_flats() {
  const auto [flats, lines] = flats_and_lines(1 << 17);
  return beside_scan("2^17 lines against 2^17 2-flats", flats, lines, 4);
}

Figures time_amid_sheets() {
  return beside_scan("2^16 segments amid 2^16 `sheets`", generate("sheets", 1 << 16),
                     segments_for("sheets", 1 << 16), 10);
}

Figures amid_segments(const std::string& workload) {
  return beside_scan("2^16 `" + workload + "` amid 2^16 segments", segments_for(workload, 1 << 16),
                     generate(workload, 1 << 16), std::nullopt);
}

Figures exponents_amid_sheets() {
  const double work = work_amid("sheets", 1 << 18, 1 << 18);
  const double growth = work / work_amid("sheets", 1 << 14, 1 << 14);
  const double growth_with_more =
      work_amid("sheets", 1 << 14, 1 << 21) / work_amid("sheets", 1 << 10, 1 << 15);
  return {
      {"a query's work at m = n = 2^18", work, "n", 1 << 18, 0.22, Goal::overhead, Unit::number},
      {"its exponent, 2^14 to 2^18", std::log2(growth) / 4, "Corollary 1.4", 5.0 / 8, 0.72,
       Goal::footprint, Unit::number},
      {"the same for m = n^1.5, 2^10 to 2^14", std::log2(growth_with_more) / 4, "Corollary 1.4",
       0.5, 0.6, Goal::footprint, Unit::number}};
}

Figures kept_columns() {
  constexpr std::size_t count = 1 << 16;
  const Shapes objects = generate("sheets", count);
  const Shapes queries = segments_for("sheets", count);
  const auto with_storage = [&](double storage) {
    IndexOptions options = fitted(Engine::partition, queries);
    options.storage = storage;
    return Index(objects, options);
  };
  const auto singly = [&](const Index& index, std::size_t some) {
    std::vector<std::size_t> counts(some);
    for (std::size_t i = 0; i < some; ++i) counts[i] = index.count(queries[i]);
    return counts;
  };
  const Index large = with_storage(64);
  const Index least = with_storage(1);
  require_same(singly(large, count), singly(least, count));
  const double work = work_of(large.statistics()) / count;
  const double least_work = work_of(least.statistics()) / count;
  constexpr std::size_t timed = 4096;
  const auto seconds = best_seconds({[&] { singly(large, timed); }, [&] { singly(least, timed); }});
  return {
      {"a single query's work amid 2^16 `sheets`, storage 64", work, "n", count, 0.3,
       Goal::overhead, Unit::number},
      {"the same, storage 1", least_work, "n", count, std::nullopt, Goal::overhead, Unit::number},
      {"its time, storage 64", seconds[0] / timed, "storage 1", seconds[1] / timed}};
}

Figures first_hits(const std::string& workload) {
  constexpr std::size_t count = 10'000;
  // Batches this small are answered query by query.
  constexpr std::size_t few = 250;
  constexpr std::size_t timed = 8 * few;
  const Shapes objects = generate(workload, usual_size);
  const Shapes queries = segments_for(workload, count);
  std::vector<std::optional<Hit>> ours;
  double work = 0;
  std::vector<std::function<void()>> contenders{[&] {
    const Index index(objects, fitted(Engine::automatic, queries));
    ours = index.first_hit(queries);
    work = work_of(index.statistics()) / count;
  }};
  const std::array engines{Engine::scan, Engine::bvh, Engine::partition};
  std::vector<std::optional<Index>> indexes(engines.size());
  for (std::size_t i = 0; i < engines.size(); ++i) {
    contenders.emplace_back([&, i] { indexes[i].emplace(objects, fitted(engines[i], queries)); });
    contenders.emplace_back([&, i] {
      std::vector<std::optional<Hit>> theirs;
      for (std::size_t first = 0; first < timed; first += few)
        std::ranges::move(indexes[i]->first_hit(queries.slice(first, few)),
                          std::back_inserter(theirs));
      require_same(ours, theirs);
    });
  }
  const std::vector seconds = best_seconds(contenders);
  std::pair<double, Engine> best{HUGE_VAL, Engine::scan};
  for (std::size_t i = 0; i < engines.size(); ++i)
    best = std::min(best, {seconds[2 * i + 1] + seconds[2 * i + 2] * count / timed, engines[i]});
  const double growth =
      work_amid(workload, 1 << 18, 1 << 18, true) / work_amid(workload, 1 << 14, 1 << 14, true);
  return {{"10^4 first hits amid `" + workload + "`, build included", seconds[0],
           std::string(engine_name(best.second)) + ", query by query, from a fifth", best.first, 4},
          {"a query's work", work, "n", usual_size, 0.16, Goal::overhead, Unit::number},
          {"its exponent for m = n, 2^14 to 2^18", std::log2(growth) / 4, "Corollary 1.4", 5.0 / 8,
           std::nullopt, Goal::footprint, Unit::number}};
}

const Row rows[] = {{"batch/flats", lines_against_flats},
                    {"batch/flats_avx2", on_avx2(lines_against_flats)},
                    {"batch/flats_work", exponent_of_flats},
                    {"batch/sheets", time_amid_sheets},
                    {"batch/sheets_avx2", on_avx2(time_amid_sheets)},
                    {"batch/sheets_work", exponents_amid_sheets},
                    {"batch/storage", kept_columns},
                    {"batch/first_large", [] { return first_hits("large"); }},
                    {"batch/first_sheets", [] { return first_hits("sheets"); }},
                    {"batch/sides_sheets", [] { return amid_segments("sheets"); }},
                    {"batch/sides_needles", [] { return amid_segments("needles"); }}};

}  // namespace
}  // namespace exact4::bench
