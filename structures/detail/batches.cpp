#include <exact4/structures/detail/batches.hpp>

#include <algorithm>
#include <chrono>

#include <exact4/kernel/detail/batch.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/placements.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>
#include <exact4/structures/detail/options.hpp>

namespace exact4::detail {
namespace {

/// Sorting objects into a tree takes about as long as scanning them so many times.
constexpr std::size_t scans_per_build = 400;

}  // namespace

Batches::Batches(const IndexOptions& options, std::size_t objects, std::size_t typical)
    : options_(options) {
  require_object_count(objects);
  require_storage(options.storage);
  if (options.device == Device::gpu)
    throw ArgumentError("the GPU searches only amid simplices of up to four dimensions");
  if (options_.expected_queries == 0) options_.expected_queries = typical;
  const bool are_few =
      options_.expected_queries != 0 && options_.expected_queries < scans_per_build;
  const Engine named = named_engine(options);
  const bool scans =
      named == Engine::scan || (named == Engine::automatic && options.storage == 0 && are_few);
  statistics_.engine = options_.engine = scans ? Engine::scan : Engine::multilevel;
}

void Batches::build(const std::function<void(Statistics&)>& work) {
  const DefaultFloatMode mode;
  const auto start = std::chrono::steady_clock::now();
  PlacementScope::Total placed = 0;
  with_threads(options_.threads, [&] {
    const PlacementScope counted(&placed);
    work(statistics_);
  });
  statistics_.objects_placed = placed;
  statistics_.build_seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void Batches::run(std::size_t count, const Progress& progress,
                  const std::function<Work(std::size_t, std::size_t)>& task) const {
  run_batch({count, 512, options_.threads, 4}, progress, [&](std::size_t first, std::size_t last) {
    const Work work = task(first, last);
    const std::lock_guard lock(mutex_);
    statistics_.nodes_visited += work.nodes_visited;
    statistics_.pair_tests += work.filtered_pairs;
    statistics_.exact_fallbacks += work.exact_fallbacks;
  });
}

Statistics Batches::statistics() const {
  const std::lock_guard lock(mutex_);
  return statistics_;
}

}  // namespace exact4::detail
