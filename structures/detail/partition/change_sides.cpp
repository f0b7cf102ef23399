#include <exact4/structures/detail/partition/change_sides.hpp>

#include <atomic>
#include <mutex>
#include <utility>

#include <exact4/kernel/detail/batch.hpp>
#include <exact4/structures/detail/estimates.hpp>
#include <exact4/structures/detail/partition/partition.hpp>
#include <exact4/structures/detail/parts/islands.hpp>
#include <exact4/structures/detail/sample.hpp>

namespace exact4::detail::partition {
namespace {

/// Knows how many objects each query meets, and for a report which.
class KnownAnswers final : public SearchEngine {
 public:
  void search(std::span<Search> searches) const override {
    for (Search& search : searches) {
      if (search.takes_numbers()) {
        search.accept_number(counts[search.query_id()]);
      } else {
        for (const Id id : met[search.query_id()]) search.accept(id);
      }
    }
  }
  std::size_t bytes() const override { return counts.size() * sizeof(counts[0]); }

  std::vector<std::int64_t> counts;
  std::vector<std::vector<Id>> met;
};

/// Reports for each path, and turns the pairs round. False once it costs too much or keeps too
/// many.
bool turn_pairs(const SearchEngine& engine, const Shapes& paths, const WholeBatch& batch,
                double budget, KnownAnswers& answers) {
  constexpr double turning_price = 8;
  const std::size_t most_pairs =
      answers.met.empty() ? SIZE_MAX : 32 * (paths.size() + batch.queries.size());
  std::mutex mutex;
  std::size_t done = 0;
  std::size_t pair_count = 0;
  double cost = 0;
  std::atomic<bool> has_given_up = false;
  // Small tasks keep the lists of ids short, and show early what the whole will cost.
  const std::size_t grain = std::min(batch_size, paths.size() / 32 + 1);
  parallel_for(paths.size(), grain, batch.progress, [&](std::size_t first, std::size_t last) {
    if (has_given_up) return;
    std::vector<Search> searches(last - first);
    for (std::size_t i = first; i < last; ++i)
      searches[i - first].reset(batch.queries, view(paths, i), i, {Goal::report});
    engine.search(searches);
    const std::lock_guard lock(mutex);
    for (const Search& search : searches) {
      batch.work += search.work;
      pair_count += search.count();
      cost += engine_type(Engine::partition).cost_of(search.work) +
              turning_price * static_cast<double>(search.count());
      const double share = static_cast<double>(++done) / static_cast<double>(paths.size());
      if (pair_count > most_pairs || cost > budget * (share + 1.0 / 16)) has_given_up = true;
      if (has_given_up) return;
      for (const Id query : search.ids()) {
        ++answers.counts[query];
        if (!answers.met.empty()) answers.met[query].push_back(static_cast<Id>(search.query_id()));
      }
    }
  });
  return !has_given_up;
}

}  // namespace

std::unique_ptr<SearchEngine> change_sides(const Shapes& paths, const WholeBatch& batch,
                                           const IndexOptions& options, double budget) {
  const Shapes& shapes = batch.queries;
  const IndexOptions turned{.engine = Engine::partition,
                            .threads = options.threads,
                            .expected_queries = paths.size(),
                            .typical_queries = sample(paths, typical_query_count),
                            .max_bytes = options.max_bytes};
  // Turning the pairs round costs too, so a near thing is not worth it.
  const Costs costs =
      estimate(engine_type(Engine::partition), shapes, turned, sample(paths, 32), Goal::count);
  if (shapes.size() > INT32_MAX || 1.5 * costs.total(static_cast<double>(paths.size())) > budget ||
      !find_islands(shapes).parts.empty()) {
    return nullptr;
  }
  const PartitionEngine engine(shapes, turned);
  auto answers = std::make_unique<KnownAnswers>();
  answers->counts.resize(shapes.size());
  const WholeBatch whole{paths, {Goal::report}, batch.progress, batch.work};
  std::unique_ptr<SearchEngine> prepared;
  if (batch.request.goal == Goal::report) {
    answers->met.resize(shapes.size());
  } else {
    prepared = engine.tally_root(whole, budget, answers->counts);
  }
  if (!prepared) prepared = engine.prepare(whole);
  const SearchEngine& plain = engine;
  if (!turn_pairs(prepared ? *prepared : plain, paths, batch, budget, *answers)) return nullptr;
  return answers;
}

}  // namespace exact4::detail::partition
