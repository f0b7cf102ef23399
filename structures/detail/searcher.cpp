#include <exact4/structures/detail/searcher.hpp>

#include <algorithm>
#include <atomic>
#include <exception>
#include <utility>
#include <vector>

#include <exact4/kernel/detail/batch.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/scratch.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>
#include <exact4/structures/detail/load_together.hpp>

namespace exact4::detail {
namespace {

/// Lends out this thread's searches, whose buffers and big integers are worth keeping.
class BorrowedSearches {
 public:
  explicit BorrowedSearches(std::size_t count) : held_(std::move(spare())) {
    if (held_.size() < count) held_.resize(count);
    searches = std::span(held_).first(count);
  }
  BorrowedSearches(const BorrowedSearches&) = delete;
  BorrowedSearches& operator=(const BorrowedSearches&) = delete;
  // After a failed allocation, their integers may be broken.
  ~BorrowedSearches() {
    if (std::uncaught_exceptions() == 0) spare() = std::move(held_);
  }

  std::span<Search> searches;

 private:
  static std::vector<Search>& spare() {
    thread_local Scratch<std::vector<Search>> kept;
    return *kept;
  }

  std::vector<Search> held_;
};

}  // namespace

Searcher::Searcher(Shapes objects, const IndexOptions& options)
    : objects_(std::move(objects)), chooser_(objects_, options) {}

void Searcher::record(const Chooser::Chosen& chosen, std::size_t count, const Work& work) const {
  chooser_.charge(chosen, count, work);
  const std::lock_guard lock(work_mutex_);
  work_ += work;
}

void Searcher::run(const ShapeView& query, Request request, const Collect& collect) const {
  const DefaultFloatMode mode;
  const PlacementScope counted(chooser_.placements());
  const Chooser::Chosen chosen = chooser_.engine_for(
      {1, [&](std::size_t /*index*/) { return query; }, request, /*is_single=*/true});
  BorrowedSearches borrowed(1);
  Search& search = borrowed.searches[0];
  search.reset(objects_, query, 0, request);
  chosen.engine->search({&search, 1});
  collect(0, search);
  record(chosen, 1, search.work);
}

std::unique_ptr<SearchEngine> Searcher::prepare(const Chooser::Chosen& chosen,
                                                const Shapes& queries, Request request,
                                                const Progress& progress) const {
  constexpr std::size_t fewest_queries = 256;
  if (queries.size() < fewest_queries || !chosen.type->fits_queries) return nullptr;
  const Progress in_queries = [&](std::size_t done, std::size_t total) {
    progress((queries.size() - 1) * done / total, queries.size());
  };
  Work work;
  std::unique_ptr<SearchEngine> prepared;
  with_threads(chooser_.threads(), [&] {
    prepared = chosen.engine->prepare({queries, request, progress ? in_queries : progress, work});
  });
  record(chosen, 0, work);
  return prepared;
}

void Searcher::run(const Shapes& queries, Request request, const Progress& progress,
                   const Collect& collect) const {
  const std::size_t count = queries.size();
  if (count == 0) return;
  const DefaultFloatMode mode;
  const PlacementScope counted(chooser_.placements());
  const Chooser::Chosen chosen = chooser_.engine_for(
      {count, [&](std::size_t index) { return view(queries, index); }, request});

  // When the objects are their own queries, neighbours can take turns and share what is in cache.
  const std::span<const Id> order =
      request.pairing == Pairing::all ? std::span<const Id>() : chosen.engine->spatial_order();
  const auto query_at = [&](std::size_t turn) { return order.empty() ? turn : order[turn]; };

  const std::unique_ptr<SearchEngine> prepared = prepare(chosen, queries, request, progress);
  const SearchEngine& engine = prepared ? *prepared : *chosen.engine;
  const Progress last_steps = [&](std::size_t done, std::size_t total) {
    progress(std::max(done, total - 1), total);
  };

  std::atomic<bool> stopped = false;
  const auto run_task = [&](std::size_t first, std::size_t last) {
    if (stopped.load(std::memory_order_relaxed)) return;
    BorrowedSearches borrowed(last - first);
    const std::span<Search> searches = borrowed.searches;
    if (!order.empty()) load_together(queries, order.subspan(first, last - first));
    for (std::size_t i = first; i < last; ++i)
      searches[i - first].reset(objects_, view(queries, query_at(i)), query_at(i), request);
    engine.search(searches);
    Work work;
    for (std::size_t i = first; i < last; ++i) {
      if (!collect(query_at(i), searches[i - first])) stopped = true;
      work += searches[i - first].work;
    }
    record(chosen, last - first, work);
  };
  // Tasks are long enough for a scan to reuse each tile of objects, yet many enough to balance.
  run_batch({count, chosen.type->batch_size, chooser_.threads(), 16},
            prepared && progress ? last_steps : progress, run_task);
}

Statistics Searcher::statistics() const {
  Statistics statistics = chooser_.statistics();
  const std::lock_guard lock(work_mutex_);
  statistics.nodes_visited = work_.nodes_visited;
  statistics.pair_tests = work_.filtered_pairs;
  statistics.exact_fallbacks = work_.exact_fallbacks;
  statistics.zero_set_queries = work_.zero_set_queries;
  statistics.scanned_queries = work_.scanned_queries;
  return statistics;
}

}  // namespace exact4::detail
