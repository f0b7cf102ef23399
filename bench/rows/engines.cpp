#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <span>

#include <bench/row.hpp>
#include <bench/workloads.hpp>
#include <exact4/meshes/generate.hpp>
#include <exact4/structures/index.hpp>

namespace exact4::bench {
namespace {

struct Job {
  double seconds = HUGE_VAL;
  Statistics statistics;
  std::vector<std::size_t> counts;
};

/// Builds for all the queries. Answers slices of them for about a quarter of a second, and scales
/// that time to the whole batch.
Job run_job(Engine engine, Shapes objects, const Shapes& queries) {
  const auto start = std::chrono::steady_clock::now();
  const Index index(std::move(objects), {.engine = engine,
                                         .threads = 1,
                                         .expected_queries = queries.size(),
                                         .typical_queries = queries.slice(0, 2048)});
  Job job;
  double answering = 0;
  for (std::size_t slice = 128; job.counts.size() < queries.size() && answering < 0.25;
       slice *= 2) {
    const std::vector<std::size_t> counts = index.count(queries.slice(job.counts.size(), slice));
    job.counts.insert(job.counts.end(), counts.begin(), counts.end());
    job.statistics = index.statistics();
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    answering = elapsed.count() - job.statistics.build_seconds;
  }
  job.seconds = job.statistics.build_seconds + answering * static_cast<double>(queries.size()) /
                                                   static_cast<double>(job.counts.size());
  return job;
}

Figures measure(const std::string& workload, std::size_t query_count) {
  constexpr std::array engines{Engine::automatic, Engine::scan, Engine::bvh, Engine::multilevel,
                               Engine::partition};
  const Shapes objects = generate(workload, usual_size);
  const Shapes queries = segments_for(workload, query_count);
  std::array<Job, engines.size()> best;
  const auto fastest_named = [&] {
    return &*std::ranges::min_element(best.begin() + 1, best.end(), {}, &Job::seconds);
  };
  for (int round = 0; round < 3; ++round) {
    for (std::size_t i = 0; i < engines.size(); ++i) {
      // One round is enough for an engine that is far behind.
      if (round > 0 && i > 0 && best[i].seconds > 2 * fastest_named()->seconds) continue;
      Job job = run_job(engines[i], objects, queries);
      if (job.seconds < best[i].seconds) best[i] = std::move(job);
      const auto [shorter, longer] =
          std::minmax(best[0].counts, best[i].counts,
                      [](const auto& a, const auto& b) { return a.size() < b.size(); });
      require_same(longer, shorter);
    }
  }

  const auto name = [](const Job& job) { return std::string(engine_name(job.statistics.engine)); };
  const auto bytes = [](const Job& job) { return static_cast<double>(job.statistics.index_bytes); };
  const std::string work = std::to_string(query_count) + " segments amid `" + workload +
                           "`, auto (chose " + name(best[0]) + ")";
  Figures figures;
  for (const Job& job : std::span(best).subspan(1)) {
    figures.push_back({work + ", build included", best[0].seconds, name(job), job.seconds,
                       &job == fastest_named() ? std::optional(1.3) : std::nullopt,
                       Goal::overhead});
  }
  figures.push_back({work + ", memory", bytes(best[0]), "scan", bytes(best[1]), 2e9,
                     Goal::footprint, Unit::bytes});
  return figures;
}

std::vector<Row> engine_rows() {
  std::vector<Row> rows;
  for (const std::string workload : {"small", "large", "needles", "sheets", "layers"}) {
    for (const std::size_t count : {1'000, 100'000}) {
      rows.emplace_back("engines/" + workload + "/" + std::to_string(count),
                        [=] { return measure(workload, count); });
    }
  }
  return rows;
}

const std::vector<Row> rows = engine_rows();

}  // namespace
}  // namespace exact4::bench
